/** The MPU-6050, MPU-6500 and MPU-9250: an accelerometer and a gyro on I2C. */
package dev.steadygain.hal.chip.mpu6050;
