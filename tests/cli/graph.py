"""Reads RDF through serdi, and evaluates its geometry from the statements alone."""

import json
import re
import subprocess
from collections import defaultdict

import numpy as np
from support import run

XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = {
    "cad:": "http://www.fortiss.org/kb/ontobrep.owl#",
    "ext:": "urn:ontobrep:ext#",
    "owl:": "http://www.w3.org/2002/07/owl#",
    "rdf:": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs:": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd:": XSD,
}
STATEMENT = re.compile(r'(\S+) (\S+) (".*"\S*|\S+)(?: <\S+>)? \.')
CONVERTERS = {"double": float, "int": int, "integer": int, "boolean": "true".__eq__}


def lines_of(data, syntax="turtle"):
    """The statements of a document as N-Triples terms."""
    if syntax == "rdfxml":
        command = ["rapper", "-q", "-i", "rdfxml", "-", "urn:base"]
        data, syntax = subprocess.check_output(command, input=data), "ntriples"
    text = subprocess.check_output(["serdi", "-i", syntax, "-o", "ntriples", "-"], input=data)
    return [STATEMENT.fullmatch(line).groups() for line in text.decode().split("\n") if line]


def value_of(term):
    if term.startswith('"'):
        quoted, _, datatype = term.rpartition('"')
        wide = re.sub(r"\\\\|\\U(\w{8})", lambda m: chr(int(m[1], 16)) if m[1] else m[0], quoted)
        text = json.loads(wide + '"', strict=False)
        return CONVERTERS.get(datatype.rpartition("#")[2].rstrip(">"), str)(text)
    iri = term[1:-1]
    for prefix, space in PREFIXES.items():
        if iri.startswith(space):
            return prefix + iri.removeprefix(space)
    return iri.rpartition("#")[2]


def spline_basis(knots, degree, t):
    span = np.clip(np.searchsorted(knots, t, "right") - 1, degree, len(knots) - degree - 2)
    basis = np.eye(len(knots) - 1)[span]
    for k in range(1, degree + 1):
        widths = knots[k:] - knots[:-k]
        rising = basis * np.divide(t - knots[:-k], widths, np.zeros(len(widths)), where=widths > 0)
        basis = rising[:-1] + (basis - rising)[1:]
    return basis


class Graph:
    def __init__(self, data, syntax="turtle"):
        self.facts = defaultdict(lambda: defaultdict(list))
        for subject, predicate, value in lines_of(data, syntax):
            self.facts[value_of(subject)][value_of(predicate)].append(value_of(value))

    def all(self, subject, predicate):
        return self.facts.get(subject, {}).get(predicate, [])

    def one(self, subject, predicate):
        (value,) = self.all(subject, predicate)
        return value

    def of_type(self, name):
        return [s for s in self.facts if name in self.all(s, "rdf:type")]

    def values(self, predicate):
        return [value for s in self.facts for value in self.all(s, predicate)]

    def labelled(self, label):
        return [s for s in self.facts if label in self.all(s, "rdfs:label")]

    def kind(self, subject):
        (name,) = (t[4:] for t in self.all(subject, "rdf:type") if t.startswith("cad:"))
        return name

    def vector(self, subject, *predicates):
        for predicate in predicates:
            subject = self.one(subject, "cad:" + predicate)
        return np.array([v for axis in "xyz" for v in self.all(subject, "cad:" + axis)])

    def pose(self, shape):
        matrix = self.one(shape, "cad:locatedAt")
        return np.array([[self.one(matrix, f"cad:a{r}{c}") for c in "1234"] for r in "1234"])

    def chain(self, subject, first):
        found = list(self.all(subject, first))
        while found and self.all(found[-1], "cad:nextElement"):
            found.append(self.one(found[-1], "cad:nextElement"))
        return found

    def placements(self, compound="Compound1", above=np.eye(4)):
        """Each placed shape under the compounds, with its pose in the world."""
        pose = above @ self.pose(compound)
        for member in self.all(compound, "cad:contains"):
            if self.kind(member) == "Compound":
                yield from self.placements(member, pose)
            else:
                yield member, pose

    def below(self, shape, kind):
        if self.kind(shape) == kind:
            return {shape}
        links = ["cad:contains", "cad:boundedBy", "ext:innerBoundary"]
        return set().union(*(self.below(m, kind) for p in links for m in self.all(shape, p)))

    def world_points(self):
        return sorted(
            tuple(np.round(pose @ [*self.vector(vertex, "representedBy"), 1], 6)[:3] + 0.0)
            for shape, pose in self.placements()
            for vertex in self.below(shape, "Vertex")
        )

    def basis(self, spline, suffix, t):
        space = "ext:" if suffix else "cad:"
        degree = self.one(spline, f"{space}degree{suffix}")
        nodes = self.chain(spline, f"{space}firstKnot{suffix}")
        if not nodes:
            return spline_basis(np.repeat([0.0, 1.0], degree + 1), degree, t)
        values = [self.one(node, "cad:knotValue") for node in nodes]
        repeats = [self.one(node, "cad:multiplicity") for node in nodes]
        if not self.one(spline, f"{space}periodic{suffix}"):
            return spline_basis(np.repeat(values, repeats), degree, t)
        period, lap = values[-1] - values[0], np.repeat(values[:-1], repeats[:-1])
        first = repeats[0] - degree - 1
        places = np.arange(first, first + len(lap) + 2 * degree + 1)
        knots = lap[places % len(lap)] + period * (places // len(lap))
        basis = spline_basis(knots, degree, values[0] + (t - values[0]) % period)
        return np.bincount(np.arange(len(basis)) % len(lap), basis)

    def blend(self, spline, basis):
        poles = self.chain(spline, "cad:firstControlPoint")
        weights = basis * [(self.all(pole, "cad:weight") or [1])[0] for pole in poles]
        return weights @ [self.vector(pole) for pole in poles] / weights.sum()

    def curve(self, curve, t):
        kind = self.kind(curve).removesuffix("2D")

        def number(name):
            return self.one(curve, "cad:" + name)

        if kind in ("BezierCurve", "BSplineCurve"):
            return self.blend(curve, self.basis(curve, "", t))
        if kind == "TrimmedCurve":
            return self.curve(number("baseCurve"), t)
        if kind == "OffsetCurve":
            before, at, after = (self.curve(number("baseCurve"), t + d) for d in (-1e-6, 0, 1e-6))
            step = after - before
            flat = len(at) == 2
            side = (
                [step[1], -step[0]]
                if flat
                else np.cross(step, self.vector(curve, "directionOffset"))
            )
            return at + number("distanceEuclidean") * np.array(side) / np.linalg.norm(side)
        origin = self.vector(curve, "position")
        if kind == "Line":
            return origin + t * self.vector(curve, "direction")
        if kind in ("Circle", "Parabola"):
            x, y = self.vector(curve, "directionX"), self.vector(curve, "directionY")
            if kind == "Parabola":
                return origin + t * t / (4 * number("distanceFocal")) * x + t * y
            return origin + number("radius") * (np.cos(t) * x + np.sin(t) * y)
        a, b = (np.cos(t), np.sin(t)) if kind == "Ellipse" else (np.cosh(t), np.sinh(t))
        major = number("radiusMajor") * self.vector(curve, "directionMajor")
        return origin + a * major + b * number("radiusMinor") * self.vector(curve, "directionMinor")

    def surface(self, surface, u, v):
        kind = self.kind(surface)

        def number(name):
            return self.one(surface, "cad:" + name)

        if kind in ("BezierSurface", "BSplineSurface"):
            basis = np.outer(self.basis(surface, "U", u), self.basis(surface, "V", v))
            return self.blend(surface, basis.ravel())
        if kind == "RectangularTrimmedSurface":
            return self.surface(number("baseSurface"), u, v)
        if kind == "OffsetSurface":
            near = [(u, v), (u + 1e-7, v), (u, v + 1e-7)]
            at, along_u, along_v = (self.surface(number("baseSurface"), *uv) for uv in near)
            normal = np.cross(along_u - at, along_v - at)
            return at + number("distanceEuclidean") * normal / np.linalg.norm(normal)
        if kind == "LinearExtrudedSurface":
            return self.curve(number("baseCurve"), u) + v * self.vector(surface, "direction")
        origin = self.vector(surface, "position")
        if kind == "RevolutionSurface":
            axis, arm = (
                self.vector(surface, "direction"),
                self.curve(number("baseCurve"), v) - origin,
            )
            foot = axis * (axis @ arm)
            return origin + foot + np.cos(u) * (arm - foot) + np.sin(u) * np.cross(axis, arm)
        x, y, z = (self.vector(surface, "direction" + axis) for axis in "XYZ")
        if kind == "Plane":
            return origin + u * x + v * y
        if kind == "ToroidalSurface":
            tube = number("radiusMinor")
            radius, height = number("radiusMajor") + tube * np.cos(v), tube * np.sin(v)
        elif kind == "SphericalSurface":
            radius, height = number("radius") * np.cos(v), number("radius") * np.sin(v)
        else:
            angle = number("coneHalfAngle") if kind == "ConicalSurface" else 0
            radius, height = number("radius") + v * np.sin(angle), v * np.cos(angle)
        return origin + radius * (np.cos(u) * x + np.sin(u) * y) + height * z

    def ends(self, edge):
        for end, parameter in [("ext:startVertex", "Min"), ("ext:endVertex", "Max")]:
            yield self.one(edge, end), "ext:parameter" + parameter

    def gaps(self):
        """How far each vertex is beyond its tolerance from each curve and surface that it is on."""
        for edge in self.of_type("cad:Edge"):
            for curve in self.all(edge, "cad:representedBy"):
                for vertex, parameter in self.ends(edge):
                    yield self.excess(vertex, self.curve(curve, self.one(edge, parameter)))
        for face in self.of_type("cad:Face"):
            surface = self.one(face, "cad:representedBy")
            wires = self.all(face, "cad:boundedBy") + self.all(face, "ext:innerBoundary")
            for use in (use for wire in wires for use in self.all(wire, "ext:edgeUse")):
                yield from self.gaps_of_use(use, surface)

    def gaps_of_use(self, use, surface):
        edge = self.one(use, "ext:edge")
        for vertex, parameter in self.ends(edge):
            if self.all(use, "cad:pcurve"):
                (t,) = self.all(use, parameter) or self.all(edge, parameter)
                uv = self.curve(self.one(use, "cad:pcurve"), t)
            else:
                assert self.kind(surface) == "Plane"
                arm = self.vector(vertex, "representedBy") - self.vector(surface, "position")
                uv = [arm @ self.vector(surface, "direction" + axis) for axis in "XY"]
            yield self.excess(vertex, self.surface(surface, *uv))

    def excess(self, vertex, point):
        distance = np.linalg.norm(self.vector(vertex, "representedBy") - point)
        return distance - self.one(vertex, "ext:tolerance")


def convert(path, *arguments, **options):
    return Graph(run("convert", path, *arguments, **options).stdout)
