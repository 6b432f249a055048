"""Puts questions to PROJ through Debian's python3-pyproj, since 9,000 runs of projinfo and cs2cs take too long.

    ask-proj.py systems        every EPSG and ESRI system, with points converted by PROJ
    ask-proj.py datum-names    the names that datums go by
    ask-proj.py definitions    the same points for the definitions on standard input

Answers are JSON, one a line. PROJ sees no grids.
"""
import functools
import json
import math
import os
import re
import sqlite3
import sys
import tempfile
import warnings

DATABASE = "/usr/share/proj/proj.db"
without_grids = tempfile.TemporaryDirectory()
os.symlink(DATABASE, os.path.join(without_grids.name, "proj.db"))
os.environ.update(PROJ_DATA=without_grids.name, PROJ_LIB=without_grids.name, PROJ_NETWORK="OFF")
warnings.simplefilter("ignore")

import pyproj
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.transformer import TransformerGroup

pyproj.datadir.set_data_dir(without_grids.name)

# Where the points lie in an area, each way. Uneven, so that none falls on a central meridian or the equator.
SHARES = [0.03, 0.27, 0.52, 0.74, 0.97]
HELMERT_STEPS = set("pipeline noop axisswap unitconvert push pop cart helmert molobadekas longlat".split())


def points_in(area):
    west, south, east, north = area
    width = east - west if east > west else east - west + 360
    return [
        (round((west + across * width + 180) % 360 - 180, 4), round(south + up * (north - south), 4))
        for up in SHARES
        for across in SHARES
    ]


def holds(area, point):
    west, south, east, north = area
    lon, lat = point
    return south <= lat <= north and (west <= lon <= east if west <= east else lon >= west or lon <= east)


def run(transformer, points, direction="FORWARD"):
    return list(zip(*transformer.transform(*zip(*points), direction=direction)))


def in_own_terms(base, points):
    """Degrees from Greenwich, in the axis order, unit and prime meridian of a geographic system."""
    meridian = base.prime_meridian
    meridian_deg = math.degrees(meridian.longitude * meridian.unit_conversion_factor)
    unit_deg = math.degrees(base.axis_info[0].unit_conversion_factor)
    step = -1 if base.axis_info[0].direction == "north" else 1
    return [((lon - meridian_deg) / unit_deg, lat / unit_deg)[::step] for lon, lat in points]


@functools.cache
def ways_to_wgs84(base_wkt):
    """What cs2cs does, which is to choose point by point, and the Helmert shifts that it chooses from."""
    base = CRS(base_wkt)
    try:
        chooser = Transformer.from_crs(base, "EPSG:4326")
        offered = TransformerGroup(base, "EPSG:4326").transformers
    except (ProjError, IndexError):
        return None, []
    return chooser, [
        shift
        for shift in offered
        if shift.area_of_use
        and "allpark" not in shift.description
        and set(re.findall(r"proj=(\w+)", shift.definition)) <= HELMERT_STEPS
    ]


def usual_shift(base, area):
    """The one shift that stays nearest to what cs2cs does across an area, its accuracy there, and what cs2cs does."""
    chooser, shifts = ways_to_wgs84(base.to_wkt())
    if not shifts:
        return None, None, None
    points = points_in(area)
    own = in_own_terms(base, points)
    # Outside the areas of all shifts cs2cs only guesses, so those points have no say.
    chosen = [
        place if any(holds(shift.area_of_use.bounds, point) for shift in shifts) else None
        for point, place in zip(points, run(chooser, own))
    ]

    def cost(shift):
        bounds = shift.area_of_use.bounds
        inside = sum(holds(bounds, point) for point in points)
        overlaps = inside > 0 or any(holds(area, point) for point in points_in(bounds))
        distance_deg = 0
        for ours, theirs in zip(run(shift, own), chosen):
            if theirs:
                width = math.cos(math.radians(theirs[0]))
                distance_deg += width * math.hypot(ours[0] - theirs[0], width * math.remainder(ours[1] - theirs[1], 360))
        return (not overlaps, round(distance_deg, 9), -inside)

    best = min(shifts, key=cost)
    is_elsewhere = cost(best)[0]
    return best, (-1 if is_elsewhere else best.accuracy), chosen


def area_of(whole, crs):
    """A few deprecated systems have no area. They get their datum's, cut down to their zone."""
    own, of_datum = (
        system.area_of_use.bounds if system.area_of_use and system.area_of_use.west >= -180 else None
        for system in (whole, crs.geodetic_crs)
    )
    if own:
        return own
    area = of_datum or (-180, -80, 180, 80)
    parameters = crs.coordinate_operation.params if crs.is_projected else []
    centres = [math.degrees(p.value * p.unit_conversion_factor) for p in parameters if "Longitude" in p.name]
    return (round(centres[0] - 3, 2), area[1], round(centres[0] + 3, 2), area[3]) if centres else area


def horizontal(crs):
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    return crs.source_crs if crs.is_bound else crs


def code_of(crs):
    found = crs.to_json_dict().get("id")
    return found and f"{found['authority']}:{found['code']}"


def without_height(crs):
    """The code of the same geographic system in two dimensions, if there is one."""
    query = """
        select flat.auth_name || ':' || flat.code
        from geodetic_crs whole join geodetic_crs flat using (auth_name, datum_auth_name, datum_code)
        where whole.auth_name || ':' || whole.code = ? and flat.type = 'geographic 2D'
        order by flat.deprecated, cast(flat.code as integer)"""
    codes = (code for (code,) in sqlite3.connect(DATABASE).execute(query, [code_of(crs)]))
    return next((code for code in codes if CRS(code).axis_info[0].direction == crs.axis_info[0].direction), None)


def projection_of(crs):
    """Converts points from a system's own base."""
    if not crs.is_projected:
        return list
    transformer = Transformer.from_crs(crs.geodetic_crs, crs)
    if transformer.definition.startswith("unavailable"):
        # PROJ knows the datum under two names, and would go from one to the other through WGS 84.
        text = crs.to_proj4()
        direct = Transformer.from_crs(CRS(text).geodetic_crs, text)
        step = -1 if crs.geodetic_crs.axis_info[0].direction == "north" else 1
        return lambda points: run(direct, [point[::step] for point in points])
    return functools.partial(run, transformer)


def describe(code):
    whole = CRS(code)
    crs = horizontal(whole)
    answer = {"code": code, "name": whole.name}
    if whole.is_compound and code_of(crs):
        return {**answer, "horizontal": code_of(crs)}
    if crs.is_geographic and len(crs.axis_info) == 3 and without_height(crs) not in (None, code):
        return {**answer, "horizontal": without_height(crs)}
    if not (crs.is_projected or crs.is_geographic):
        return {**answer, "type": crs.type_name}

    base = crs.geodetic_crs
    area = area_of(whole, crs)
    points = points_in(area)
    own = in_own_terms(base, points)
    meridian = base.prime_meridian
    answer.update(
        area=area,
        axes=[[axis.direction, axis.name] for axis in crs.axis_info[:2]],
        unit=[crs.axis_info[0].unit_name, crs.axis_info[0].unit_conversion_factor],
        method=crs.coordinate_operation.method_name if crs.is_projected else None,
        base={
            "code": code_of(base),
            "datum": base.datum.name,
            "radiusM": base.ellipsoid.semi_major_metre,
            "polarRadiusM": base.ellipsoid.semi_minor_metre,
            "meridianRad": meridian.longitude * meridian.unit_conversion_factor,
            "unitRad": base.axis_info[0].unit_conversion_factor,
            "isNorthFirst": base.axis_info[0].direction == "north",
        },
        points=points,
    )
    try:
        answer["proj"] = crs.to_proj4()
        project = projection_of(crs)
        answer["projected"] = project(own)
    except ProjError:
        return answer

    shift, accuracy_m, chosen = usual_shift(base, area)
    answer["cs2csLatLon"] = chosen
    answer["fromWgs84"] = answer["projected"]
    answer["wgs84LatLon"] = [point[::-1] for point in points]
    if shift:
        answer["shift"] = {"name": shift.description, "accuracyM": accuracy_m, "pipeline": shift.definition}
        answer["fromWgs84"] = project(run(shift, answer["wgs84LatLon"], "INVERSE"))
        answer["wgs84LatLon"] = run(shift, own)
    return answer


def systems():
    query = "select auth_name || ':' || code from crs_view where auth_name in ('EPSG', 'ESRI')"
    return (describe(code) for (code,) in sqlite3.connect(DATABASE).execute(query).fetchall())


def datum_names():
    query = """
        with names as (
            select auth_name, code, name from geodetic_datum
            union select auth_name, code, alt_name from alias_name where table_name = 'geodetic_datum')
        select names.name, crs.auth_name || ':' || crs.code
        from names join geodetic_crs crs on (crs.datum_auth_name, crs.datum_code) = (names.auth_name, names.code)
        where crs.type = 'geographic 2D' and crs.auth_name in ('EPSG', 'ESRI')
        order by crs.deprecated, crs.auth_name, cast(crs.code as integer)"""
    return sqlite3.connect(DATABASE).execute(query)


def definitions():
    """Each question is a definition, or a code and a dialect of WKT to write it in. Points are on its own datum."""
    for question in map(json.loads, sys.stdin):
        try:
            text, area = question.get("text"), question.get("area")
            if not text:
                listed = CRS(question["code"])
                text, area = listed.to_wkt(question["dialect"]), listed.area_of_use.bounds
            crs = horizontal(CRS(text))
            points = points_in(area)
            own = in_own_terms(crs.geodetic_crs, points)
            projected = projection_of(crs)(own)
            yield {**question, "text": text, "area": area, "points": points, "projected": projected}
        except (ProjError, TypeError, AttributeError):
            yield question


for answer in {"systems": systems, "datum-names": datum_names, "definitions": definitions}[sys.argv[1]]():
    print(re.sub(r"-?Infinity|NaN(?=[,\]])", "null", json.dumps(answer)))
