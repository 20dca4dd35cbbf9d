<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the example clients against the jars of the archive that they came in. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.levelwire</groupId>
  <artifactId>levelwire-example-clients</artifactId>
  <version>${project.version}</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <lib>\${project.basedir}/../../lib</lib>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.levelwire</groupId>
      <artifactId>levelwire-codecs</artifactId>
      <version>${project.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/levelwire-codecs-${project.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.aeron</groupId>
      <artifactId>aeron-client</artifactId>
      <version>${aeron.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/aeron-client-${aeron.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.aeron</groupId>
      <artifactId>aeron-driver</artifactId>
      <version>${aeron.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/aeron-driver-${aeron.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.aeron</groupId>
      <artifactId>aeron-cluster</artifactId>
      <version>${aeron.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/aeron-cluster-${aeron.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
      <version>${agrona.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/agrona-${agrona.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>${jspecify.version}</version>
      <scope>system</scope>
      <systemPath>\${lib}/jspecify-${jspecify.version}.jar</systemPath>
    </dependency>
  </dependencies>
</project>
