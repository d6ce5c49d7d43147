<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.steadygain</groupId>
    <artifactId>steadygain-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>steadygain-config</artifactId>
  <description>The model file, the gains file and their expressions.</description>

  <dependencies>
    <!-- Only model files are TOML, so the device goes without the parser. -->
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>examples</directory>
        <targetPath>dev/steadygain/model/examples</targetPath>
      </resource>
    </resources>
  </build>
</project>
