"""Reading a report as its reader does: by the text, tables and sums that it prints."""

import html
import math
import re
from statistics import NormalDist

from studies.report.page.page import to_html
from studies.report.plots.selection import draw_figures, stretch_charts

_NAME = r"θ̂|c̄|[^\W\d]\w*"
_FUNCTIONS = {
    "max": max,
    "ln": math.log,
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "Φ": lambda z: NormalDist().cdf(z),
}


def page_of(result):
    return to_html(result, draw_figures(result, stretch_charts(result))).decode()


def part(page, start, end):
    """The markup from the element with the id `start` up to the text `end`."""
    return page.split(f'id="{start}"')[1].split(">", 1)[1].split(end)[0]


def text_of(markup):
    markup = re.sub(r"<(svg|nav)\b.*?</\1>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def table_of(markup):
    """The rows of the first table, by heading."""
    rows = re.findall(r"<tr>(.*?)</tr>", markup.split("</table>")[0])
    head, *body = ([text_of(c) for c in re.findall(r"<t[hd].*?</t[hd]>", row)] for row in rows)
    return [dict(zip(head, row, strict=True)) for row in body]


def equations_in(markup):
    blocks = re.findall(r'<p class="equation">(.*?)</p>', markup, flags=re.DOTALL)
    lines = (line for block in blocks for line in block.split("\n"))
    return [html.unescape(re.sub("</?span>", "", line)) for line in lines]


def evaluate(expression, value_of=None):
    """The value of printed mathematics, in which terms side by side are multiplied."""
    for printed, plain in (
        ("−", "-"),
        ("[·×]", "*"),
        ("ⁿ", "^n"),
        ("²", "^2"),
        ("³", "^3"),
        ("κL", "κ L"),
        ("πĈ", "π Ĉ"),
        (" mm", "e-3"),
        ("%", "e-2"),
        (r"\b(tan|ln) (\d+|θ̂|c)°?", r"\1(\2)"),
    ):
        expression = re.sub(printed, plain, expression)
    code, ends_a_term = "", False
    for token in re.findall(rf"\d+\.?\d*(?:e[-+]?\d+)?|{_NAME}|\S", expression):
        is_name = re.fullmatch(_NAME, token)
        is_value = token[0].isdigit() or (is_name and token not in _FUNCTIONS)
        code += "*" if ends_a_term and (is_name or is_value or token == "(") else ""
        if is_name and is_value:
            code += f"({math.pi if token == 'π' else value_of(token)!r})"
        else:
            code += token.replace("^", "**")
        ends_a_term = bool(is_value) or token == ")"
    return eval(code, {"__builtins__": {}}, _FUNCTIONS)
