"""Prints what ezdxf finds in the DXF files that are named, as one JSON object."""
import json
import sys

from ezdxf import path, recover
from ezdxf.lldxf.encoding import decode_dxf_unicode


def describe(entity):
    found = {"type": entity.dxftype(), "layer": entity.dxf.layer}
    if entity.dxftype() == "TEXT":
        found["text"] = decode_dxf_unicode(entity.dxf.text)
    elif entity.dxftype() == "CIRCLE":
        found.update(x=entity.dxf.center.x, y=entity.dxf.center.y, radius=entity.dxf.radius)
    elif entity.dxftype() == "POLYLINE":
        points = list(path.make_path(entity).flattening(0.0005))
        area = sum(a.x * b.y - a.y * b.x for a, b in zip(points, points[1:])) / 2
        found.update(closed=entity.is_closed, area=abs(area))
    return found


def read(name):
    document, auditor = recover.readfile(name)
    return {"faults": len(auditor.errors) + len(auditor.fixes), "units": document.header.get("$INSUNITS"),
            "entities": [describe(entity) for entity in document.modelspace()]}


print(json.dumps({name: read(name) for name in sys.argv[1:]}))
