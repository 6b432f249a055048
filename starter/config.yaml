# yaml-language-server: $schema=schemas/config.schema.json
#
# A print app. `truescale check` finds its problems, and `truescale schema` renews the schemas that editors read.

# The name of a download, unless the request gives one.
outputFilename: map-${yyyyMMdd}

# Styles that a request's layers may ask for by name: JSON or SLD files in this folder.
styles:
  park: park-style.json

# Each entry is a layout, which a request chooses by its name.
templates:
  A4 portrait: !template
    reportTemplate: report.jrxml # The page. Jaspersoft Studio opens it too.

    # What a request gives. The page reads each as a parameter, such as $P{title}.
    attributes:
      title: !string
        default: Untitled map
      map: !map
        width: 535 # In points (72 to the inch). The map's element in report.jrxml has the same size.
        height: 680
        maxDpi: 600
        default:
          dpi: 300
          # Makes the scale true on the ground, in Web Mercator too.
          useGeodeticCalculations: true
      scalebar: !scalebar
        width: 200
        height: 40
        default: { geodetic: true, fontSize: 9, barSize: 5, align: right }
      northArrow: !northArrow
        size: 40

    # These run in order, and make more parameters of the attributes.
    processors:
      - !reportBuilder { directory: . }
      - !createMap {} # $P{mapSubReport} and $P{mapContext}
      - !createScalebar {} # $P{scalebarSubReport}
      - !createNorthArrow {} # $P{northArrowSubReport}
