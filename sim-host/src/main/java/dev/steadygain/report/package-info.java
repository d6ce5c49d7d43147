/** Self-contained HTML reports with tables and SVG charts. */
package dev.steadygain.report;
