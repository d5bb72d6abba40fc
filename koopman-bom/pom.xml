<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent: whoever imports it would get the parent's version of JUnit too. -->
  <groupId>dev.koopman</groupId>
  <artifactId>koopman-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <description>The versions of all Koopman modules.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-linalg</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-openblas</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-observables</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-regression</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-nn</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-differentiation</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-analytics</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-systems</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-io</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-arrow</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-control</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.koopman</groupId>
        <artifactId>koopman-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Named here so that "mvn spotless:apply" at the root finds the plugin in every module. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
