outputFilename: map-${yyyyMMdd}
pdfConfig: { title: Map }

styles:
  cities: styles/cities.json
  borders: styles/borders.json
  water: styles/water.json

templates:
  A4 portrait: !template
    reportTemplate: A4-portrait.jrxml
    tableData: legendDataSource
    attributes:
      title: &text !string { default: "" }
      subtitle: *text
      attribution: *text
      map: !map
        width: 539
        height: 686
        maxWidth: 539
        maxHeight: 686
        maxDpi: 600
        default: &trueScale { dpi: 300, useGeodeticCalculations: true, useAdjustBounds: true }
      scalebar: !scalebar
        width: 190
        height: 26
        default:
          <<: &bar { geodetic: true, intervals: 2, subIntervals: true, color: "#1F2933", fontColor: "#1F2933" }
          align: right
          verticalAlign: top
          fontSize: 8
          barSize: 5
          labelDistance: 4
          padding: 3
          lineWidth: 1
      northArrow: !northArrow { size: 40 }
      legend: &legend !legend { default: { name: Legend } }
      legendFromMap: &no !boolean { default: false }
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 167, height: 686, sampleWidth: 24, sampleHeight: 12 }

  A4 landscape: !template
    reportTemplate: A4-landscape.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 786
        height: 439
        maxWidth: 786
        maxHeight: 439
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 190
        height: 26
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 8
          barSize: 5
          labelDistance: 4
          padding: 3
          lineWidth: 1
      northArrow: !northArrow { size: 40 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 183, height: 439, sampleWidth: 24, sampleHeight: 12 }

  A3 portrait: !template
    reportTemplate: A3-portrait.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 774
        height: 1003
        maxWidth: 774
        maxHeight: 1003
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 228
        height: 31
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 10
          barSize: 6
          labelDistance: 5
          padding: 4
          lineWidth: 1
      northArrow: !northArrow { size: 48 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 243, height: 1003, sampleWidth: 29, sampleHeight: 14 }

  A3 landscape: !template
    reportTemplate: A3-landscape.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 1123
        height: 654
        maxWidth: 1123
        maxHeight: 654
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 228
        height: 31
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 10
          barSize: 6
          labelDistance: 5
          padding: 4
          lineWidth: 1
      northArrow: !northArrow { size: 48 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 207, height: 654, sampleWidth: 29, sampleHeight: 14 }

  A2 portrait: !template
    reportTemplate: A2-portrait.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 1107
        height: 1450
        maxWidth: 1107
        maxHeight: 1450
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 285
        height: 39
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 12
          barSize: 8
          labelDistance: 6
          padding: 5
          lineWidth: 1
      northArrow: !northArrow { size: 60 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 256, height: 1450, sampleWidth: 36, sampleHeight: 18 }

  A2 landscape: !template
    reportTemplate: A2-landscape.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 1600
        height: 957
        maxWidth: 1600
        maxHeight: 957
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 285
        height: 39
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 12
          barSize: 8
          labelDistance: 6
          padding: 5
          lineWidth: 1
      northArrow: !northArrow { size: 60 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 244, height: 957, sampleWidth: 36, sampleHeight: 18 }

  A1 portrait: !template
    reportTemplate: A1-portrait.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 1572
        height: 2072
        maxWidth: 1572
        maxHeight: 2072
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 380
        height: 52
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 16
          barSize: 10
          labelDistance: 8
          padding: 6
          lineWidth: 1
      northArrow: !northArrow { size: 80 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 366, height: 2072, sampleWidth: 48, sampleHeight: 24 }

  A1 landscape: !template
    reportTemplate: A1-landscape.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 2272
        height: 1372
        maxWidth: 2272
        maxHeight: 1372
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 380
        height: 52
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 16
          barSize: 10
          labelDistance: 8
          padding: 6
          lineWidth: 1
      northArrow: !northArrow { size: 80 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 348, height: 1372, sampleWidth: 48, sampleHeight: 24 }

  A0 portrait: !template
    reportTemplate: A0-portrait.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 2238
        height: 2964
        maxWidth: 2238
        maxHeight: 2964
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 494
        height: 68
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 21
          barSize: 13
          labelDistance: 10
          padding: 8
          lineWidth: 1
      northArrow: !northArrow { size: 104 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 410, height: 2964, sampleWidth: 62, sampleHeight: 31 }

  A0 landscape: !template
    reportTemplate: A0-landscape.jrxml
    tableData: legendDataSource
    attributes:
      title: *text
      subtitle: *text
      attribution: *text
      map: !map
        width: 3224
        height: 1978
        maxWidth: 3224
        maxHeight: 1978
        maxDpi: 600
        default: *trueScale
      scalebar: !scalebar
        width: 494
        height: 68
        default:
          <<: *bar
          align: right
          verticalAlign: top
          fontSize: 21
          barSize: 13
          labelDistance: 10
          padding: 8
          lineWidth: 1
      northArrow: !northArrow { size: 104 }
      legend: *legend
      legendFromMap: *no
    processors:
      - !reportBuilder {}
      - !createMap {}
      - !createScalebar {}
      - !createNorthArrow {}
      - !createLegend { width: 420, height: 1978, sampleWidth: 62, sampleHeight: 31 }
