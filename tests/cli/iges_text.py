"""Writes small IGES files by hand."""

from step_text import BOX_FACES


class Iges:
    def __init__(self, unit="2,2HMM"):
        self.unit = unit
        self.directory, self.parameters = [], []

    def add(self, kind, *values, form=0, colour=0, matrix=0):
        number = len(self.directory) + 1
        lines = [f"{value}," for value in (kind, *values)]
        lines[-1] = lines[-1][:-1] + ";"
        first = [kind, len(self.parameters) + 1, 0, 0, 0, 0, matrix, 0, "00000000"]
        for fields in (first, [kind, 0, colour, len(lines), form, "", "", "", 0]):
            self.directory.append("".join(f"{field:>8}" for field in fields))
        self.parameters += [f"{line:65}{number:7}" for line in lines]
        return number

    def patch(self, corners, colour=0):
        """A bilinear surface through four corners, in order round it."""
        poles = [float(x) for i in (0, 1, 3, 2) for x in corners[i]]
        knots, weights, ranges = [0.0, 0.0, 1.0, 1.0] * 2, [1.0] * 4, [0.0, 1.0] * 2
        return self.add(
            128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *knots, *weights, *poles, *ranges, colour=colour
        )

    def box(self, size, at=(0, 0, 0), sides=6, colour=0):
        corners = [[at[k] + size * (i >> k & 1) for k in range(3)] for i in range(8)]
        return [self.patch([corners[i] for i in loop], colour) for loop in BOX_FACES[:sides]]

    def group(self, members):
        return self.add(402, len(members), *members, form=7)

    def subfigure(self, name, members):
        return self.add(308, 0, f"{len(name)}H{name}", len(members), *members)

    def text(self):
        start = ["A test"]
        overall = [",,,,,,32,38,6,308,15,,1.,", f"{self.unit},1,1.,,1.E-6,100.,,,11,0;"]
        sections = dict(zip("SGDP", [start, overall, self.directory, self.parameters]))
        sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
        return "".join(
            f"{line:72}{letter}{number:7}\n"
            for letter, lines in sections.items()
            for number, line in enumerate(lines, 1)
        ).encode()
