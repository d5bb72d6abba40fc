<?xml version="1.0" encoding="UTF-8"?>
<!-- The add-on to the command line's archive. It unpacks into the same folder, and holds only what that lacks. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <baseDirectory>koopman-${project.version}</baseDirectory>

  <fileSets>
    <!-- The list of licences. -->
    <fileSet>
      <directory>${project.build.directory}/archive</directory>
      <outputDirectory/>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib/nn</outputDirectory>
      <includes>
        <include>dev.koopman:koopman-nn</include>
        <include>ai.djl:*</include>
        <include>ai.djl.pytorch:*</include>
        <include>com.google.code.gson:*</include>
        <include>net.java.dev.jna:*</include>
      </includes>
      <useStrictFiltering>true</useStrictFiltering>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </dependencySet>
  </dependencySets>
</assembly>
