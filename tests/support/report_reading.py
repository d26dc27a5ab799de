"""Read a report as a checker would: the text of a PDF, and a calculation as Python."""

import math

from pypdf import PdfReader

from frpbeam.report.render.notation import Notation

FUNCTIONS = {
    "sqrt": math.sqrt,
    "ln": math.log,
    "atan": math.atan,
    "cot": lambda d: 1 / math.tan(math.radians(d)),
}


class AsPython(Notation):
    """What a checker would key into a calculator."""

    def symbol(self, name):
        return name

    def number(self, digits):
        return digits

    def words(self, text):
        return f" #{text}"

    def join(self, sign, *parts):
        return {"·": "*", "×": "*"}.get(sign, sign).join(parts)

    def fraction(self, over, under):
        return f"(({over})/({under}))"

    def power(self, base, exponent):
        return f"{base}**({exponent})"

    def brackets(self, inner):
        return f"({inner})"

    def call(self, function, *arguments):
        return f"{function}({','.join(arguments)})"


def pdf_text(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)
