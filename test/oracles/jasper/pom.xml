<?xml version="1.0" encoding="UTF-8"?>
<!-- Names the jars of the two JasperReports releases that serve as oracles. Nothing is built from it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>truescale</groupId>
  <artifactId>jasper-oracle</artifactId>
  <version>0</version>
  <dependencies>
    <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports</artifactId><version>${jasper}</version></dependency>
    <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-fonts</artifactId><version>${jasper}</version></dependency>
    <!-- JasperReports asks for its vendor's own build of OpenPDF, which is not on Maven Central. -->
    <dependency><groupId>com.github.librepdf</groupId><artifactId>openpdf</artifactId><version>1.3.43</version></dependency>
    <dependency><groupId>org.xerial</groupId><artifactId>sqlite-jdbc</artifactId><version>3.50.3.0</version></dependency>
  </dependencies>
  <!-- A module with a version of its own has no later one on Maven Central. -->
  <profiles>
    <profile>
      <id>dialect7</id>
      <dependencies>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-functions</artifactId><version>7.0.3</version></dependency>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-pdf</artifactId><version>${jasper}</version>
          <exclusions><exclusion><groupId>com.github.librepdf</groupId><artifactId>openpdf</artifactId></exclusion></exclusions>
        </dependency>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-json</artifactId><version>7.0.6</version></dependency>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-jdt</artifactId><version>${jasper}</version></dependency>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-barcode4j</artifactId><version>7.0.3</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>dialect6</id>
      <dependencies>
        <dependency><groupId>net.sf.jasperreports</groupId><artifactId>jasperreports-functions</artifactId><version>6.21.3</version></dependency>
        <dependency><groupId>net.sf.barcode4j</groupId><artifactId>barcode4j</artifactId><version>2.1</version></dependency>
        <dependency><groupId>com.google.zxing</groupId><artifactId>core</artifactId><version>3.4.0</version></dependency>
        <dependency><groupId>org.apache.xmlgraphics</groupId><artifactId>batik-bridge</artifactId><version>1.17</version></dependency>
        <dependency><groupId>org.apache.xmlgraphics</groupId><artifactId>batik-svggen</artifactId><version>1.17</version></dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
