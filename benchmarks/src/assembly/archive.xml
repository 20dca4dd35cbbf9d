<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>../bin/levelwire</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../codecs/src/main/resources/levelwire.xml</source>
      <outputDirectory>schema</outputDirectory>
    </file>
    <file>
      <source>target/levelwire.bash</source>
      <outputDirectory>completion</outputDirectory>
    </file>
    <!-- In a checkout the clients are a module, whose parent is not in the archive. -->
    <file>
      <source>src/assembly/clients-pom.xml</source>
      <outputDirectory>examples/clients</outputDirectory>
      <destName>pom.xml</destName>
      <filtered>true</filtered>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>target/headers</directory>
      <outputDirectory>.</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../gateway/src/main/resources/io/levelwire/gateway/file/definition</directory>
      <outputDirectory>presets</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>target/licenses</directory>
      <outputDirectory>licenses</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>LICENSE</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>perf-configs/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>examples/clients/pom.xml</exclude>
      </excludes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
    </dependencySet>
  </dependencySets>
</assembly>
