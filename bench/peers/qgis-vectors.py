"""QGIS prints the vector benchmark's map with a layout export.

Usage: qgis-vectors.py DATA.gpkg STYLE.json OUTPUT.(pdf|png)
"""
import json
import os
import sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_LOGGING_RULES"] = "*=false"
# QGIS always tries to georeference a PNG, and GDAL always objects.
os.environ["CPL_LOG"] = os.devnull
from qgis.core import *
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont

data, style_file, output = sys.argv[1:]
style = json.load(open(style_file))
POINTS = QgsUnitTypes.RenderPoints
application = QgsApplication([], False)
application.initQgis()
project = QgsProject.instance()
project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))


def symbol(kind, look):
    color = QColor(look["color"])
    color.setAlphaF(look.get("opacity", 1))
    outline = {"outline_color": look.get("outline"), "outline_width": look["width"], "outline_width_unit": "Point"}
    if kind == "lines":
        made = QgsLineSymbol.createSimple({"line_width": look["width"], "line_width_unit": "Point", "capstyle": "round", "joinstyle": "round"})
    elif kind == "polygons":
        made = QgsFillSymbol.createSimple({**outline, "joinstyle": "miter"})
    else:
        made = QgsMarkerSymbol.createSimple({**outline, "name": "circle", "size": look["size"], "size_unit": "Point"})
    made.symbolLayer(0).setColor(color)
    return made


layers = []
for kind in ["points", "lines", "polygons"]:
    layer = QgsVectorLayer(f"{data}|layername={kind}", kind, "ogr")
    categories = [QgsRendererCategory(index, symbol(kind, look), "") for index, look in enumerate(style[kind])]
    layer.setRenderer(QgsCategorizedSymbolRenderer("class", categories))
    layers.append(project.addMapLayer(layer))

text = QgsTextFormat()
text.setFont(QFont("DejaVu Sans"))
text.setSize(style["fontSize"])
halo = text.buffer()
halo.setEnabled(True)
halo.setSize(style["haloRadius"])
halo.setSizeUnit(POINTS)
labels = QgsPalLayerSettings()
labels.fieldName = "name"
labels.placement = QgsPalLayerSettings.OverPoint
labels.yOffset = -style["labelRise"]
labels.offsetUnits = POINTS
labels.setFormat(text)
layers[0].setLabeling(QgsVectorLayerSimpleLabeling(labels))
layers[0].setLabelsEnabled(True)

layout = QgsLayout(project)
layout.initializeDefaults()
size = QgsLayoutSize(style["widthPt"], style["heightPt"], QgsUnitTypes.LayoutPoints)
layout.pageCollection().page(0).setPageSize(size)
item = QgsLayoutItemMap(layout)
item.setRect(QRectF(0, 0, 10, 10))
item.attemptResize(size)
item.setLayers(layers)
item.setExtent(QgsRectangle(*style["bbox"]))
layout.addLayoutItem(item)

exporter = QgsLayoutExporter(layout)
if output.endswith(".pdf"):
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.appendGeoreference = False
    settings.exportMetadata = False
    settings.dpi = style["dpi"]
    result = exporter.exportToPdf(output, settings)
else:
    settings = QgsLayoutExporter.ImageExportSettings()
    settings.exportMetadata = False
    settings.dpi = style["dpi"]
    result = exporter.exportToImage(output, settings)
# Tearing the application down would only add to its time.
os._exit(0 if result == QgsLayoutExporter.Success else 1)
