outputFilename: atlas-${yyyyMMdd}
pdfConfig: { title: Atlas }

styles:
  index: styles/index.json
  locator-sheet: styles/locator-sheet.json
  highlight: styles/highlight.json
  cities: styles/cities.json
  water: styles/water.json
  country-names: styles/country-names.json
  borders: styles/borders.json
  land: styles/land.json
  countries: styles/countries.json

templates:
  A4 landscape: !template
    reportTemplate: A4-landscape.jrxml
    tableData: jrDataSource
    attributes:
      title: &title !string { default: Atlas }
      subtitle: &text !string { default: "" }
      attribution: *text
      map: !map
        width: 596
        height: 523
        maxWidth: 596
        maxHeight: 523
        maxDpi: 600
        default: &trueScale { dpi: 200, useGeodeticCalculations: true, useAdjustBounds: true }
      paging: &paging !paging
        default: { readingOrder: true, overlap: 20, renderPagingOverview: true, pagingOverviewStyle: index, zoomToSheets: true }
      overviewMap: !overviewMap
        width: 156
        height: 136
        maxDpi: 600
        zoomFactor: 16
        style: locator-sheet
        default: { rotation: 0 }
      scalebar: &scalebar !scalebar
        width: 156
        height: 26
        default: { geodetic: true, intervals: 2, subIntervals: true, color: "#1F2933", fontColor: "#1F2933", verticalAlign: top, fontSize: 7, barSize: 4, labelDistance: 4, padding: 0, lineWidth: 1 }
      northArrow: &arrow !northArrow { size: 34 }
    processors: &processors
      - !createMapPages {}
      - !createMap {} # the index
      - !createScalebar {}
      - !createNorthArrow {}
      - !createDataSource
        copyAttributes: [overviewMap, scalebar, northArrow]
        processors: [!createMap {}, !createOverviewMap {}, !createScalebar {}, !createNorthArrow {}]

  A4 portrait: !template
    reportTemplate: A4-portrait.jrxml
    tableData: jrDataSource
    attributes:
      title: *title
      subtitle: *text
      attribution: *text
      map: !map
        width: 523
        height: 626
        maxWidth: 523
        maxHeight: 626
        maxDpi: 600
        default: *trueScale
      paging: *paging
      overviewMap: !overviewMap
        width: 156
        height: 120
        maxDpi: 600
        zoomFactor: 16
        style: locator-sheet
        default: { rotation: 0 }
      scalebar: *scalebar
      northArrow: *arrow
    processors: *processors
