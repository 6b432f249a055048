"""QGIS prints the sheet benchmarks with layout exports.

Usage: qgis-sheets.py WORK.json OUTPUT.(pdf|png) [--one-by-one]

Several sheets are an atlas. With --one-by-one, each is a file, and its wall and CPU seconds and
the peak MiB go to standard output.
"""
import json
import os
import resource
import sys
import tempfile
import time

work = json.load(open(sys.argv[1]))
output = sys.argv[2]
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_LOGGING_RULES"] = "*=false"
# QGIS always tries to georeference a PNG, and GDAL always objects.
os.environ["CPL_LOG"] = os.devnull
# A profile of its own, so that no run finds the tiles of the one before.
os.environ["HOME"] = os.environ["QGIS_CUSTOM_CONFIG_PATH"] = tempfile.mkdtemp(dir=work["folder"])
from qgis.core import *
from qgis.PyQt.QtCore import QRectF

application = QgsApplication([], False)
application.initQgis()
project = QgsProject.instance()
project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
url, level, overlay = work["tileUrl"], work["level"], work.get("overlay")


def tiles(source):
    layer = QgsRasterLayer(source, "tiles", "wms")
    assert layer.isValid(), layer.error().summary()
    return project.addMapLayer(layer)


layers = [tiles(f"type=xyz&url={url}/streets/%7Bz%7D/%7Bx%7D/%7By%7D.png&zmin={level}&zmax={level}")]
if overlay:
    choice = f"crs={work['overlayCrs']}&format=image/png&layers={overlay}&styles=default&tileMatrixSet=utm"
    layers.insert(0, tiles(f"{choice}&url={url}/WMTSCapabilities.xml"))
    layers[0].setOpacity(0.5 if overlay == "zones" else 1)

layout = QgsPrintLayout(project)
layout.initializeDefaults()
size = QgsLayoutSize(*work["paperPt"], QgsUnitTypes.LayoutPoints)
layout.pageCollection().page(0).setPageSize(size)
item = QgsLayoutItemMap(layout)
item.setRect(QRectF(0, 0, 10, 10))
item.attemptResize(size)
item.setLayers(layers)
item.setExtent(QgsRectangle(*work["extents"][0]))
item.setMapRotation(work["rotationDeg"])
layout.addLayoutItem(item)

is_pdf = output.endswith(".pdf")
settings = QgsLayoutExporter.PdfExportSettings() if is_pdf else QgsLayoutExporter.ImageExportSettings()
settings.appendGeoreference = False
settings.exportMetadata = False
settings.dpi = work["dpi"]


def export_sheet():
    exporter = QgsLayoutExporter(layout)
    return (exporter.exportToPdf if is_pdf else exporter.exportToImage)(output, settings)


def export_atlas():
    coverage = project.addMapLayer(QgsVectorLayer("Point?crs=EPSG:3857", "sheets", "memory"))
    for centre in work["centres"]:
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*centre)))
        coverage.dataProvider().addFeature(feature)
    layout.atlas().setCoverageLayer(coverage)
    layout.atlas().setEnabled(True)
    item.setAtlasDriven(True)
    item.setAtlasScalingMode(QgsLayoutItemMap.Fixed)
    return QgsLayoutExporter.exportToPdf(layout.atlas(), output, settings)[0]


if "--one-by-one" in sys.argv:
    for extent in work["extents"]:
        start, cpu_start = time.perf_counter(), time.process_time()
        item.zoomToExtent(QgsRectangle(*extent))
        result = export_sheet()
        peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(time.perf_counter() - start, time.process_time() - cpu_start, peak_mib, flush=True)
else:
    result = export_atlas() if len(work["centres"]) > 1 else export_sheet()
# Tearing the application down would only add to its time.
os._exit(0 if result == QgsLayoutExporter.Success else 1)
