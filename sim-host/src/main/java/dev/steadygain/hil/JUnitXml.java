package dev.steadygain.hil;

import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A verdict in the XML that CI servers read, with a test case for each check. */
final class JUnitXml {
  private JUnitXml() {}

  static String of(HilVerdict verdict, String modelName, double seconds) {
    StringWriter text = new StringWriter();
    try {
      write(
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text),
          verdict,
          modelName,
          seconds);
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void write(
      XMLStreamWriter xml, HilVerdict verdict, String modelName, double seconds)
      throws XMLStreamException {
    List<Check> checks = verdict.checks();
    String suite = VerdictText.printable("hil." + modelName + "." + verdict.plan().mode().word());
    xml.writeStartDocument("UTF-8", "1.0");
    xml.writeCharacters("\n");
    xml.writeStartElement("testsuite");
    xml.writeAttribute("name", suite);
    xml.writeAttribute("tests", Integer.toString(checks.size()));
    xml.writeAttribute("failures", count(checks, Check.Result.FAILED));
    xml.writeAttribute("errors", "0");
    xml.writeAttribute("skipped", count(checks, Check.Result.UNJUDGED));
    xml.writeAttribute("time", String.format(Locale.ROOT, "%.3f", seconds));
    for (Check check : checks) {
      xml.writeCharacters("\n  ");
      writeCase(xml, suite, check);
    }
    xml.writeCharacters("\n  ");
    xml.writeStartElement("system-out");
    xml.writeCharacters(
        VerdictText.printable(
            verdict.plan().description()
                + (verdict.device() == null ? "" : "\n" + verdict.device())));
    xml.writeEndElement();
    xml.writeCharacters("\n");
    xml.writeEndDocument();
    xml.close();
  }

  private static void writeCase(XMLStreamWriter xml, String suite, Check check)
      throws XMLStreamException {
    String detail = VerdictText.printable(check.detail());
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", suite);
    xml.writeAttribute("name", check.name());
    if (check.result() == Check.Result.PASSED) {
      xml.writeStartElement("system-out");
    } else {
      xml.writeStartElement(check.failed() ? "failure" : "skipped");
      xml.writeAttribute("message", detail.lines().findFirst().orElse(""));
    }
    xml.writeCharacters(detail);
    xml.writeEndElement();
    xml.writeEndElement();
  }

  private static String count(List<Check> checks, Check.Result result) {
    return Long.toString(checks.stream().filter(check -> check.result() == result).count());
  }
}
