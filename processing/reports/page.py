"""The one report builder: a finding in plain words, then figures, tables and the settings."""

from __future__ import annotations

import base64
import io
import math
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any, Callable

from ...engine.runtime import phrases
from ..labels import with_advice_labelled, with_labels
from ..resources import version
from ..run import Run

Draw = Callable[[Any], None]

# matplotlib is not safe in two threads at once, and batch runs may overlap.
_drawing = threading.Lock()
_STYLE = """
body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:60rem;
margin:2rem auto;padding:0 1rem}
h1{font-size:1.6rem;overflow-wrap:anywhere}
h2{font-size:1.15rem;margin-top:2rem;border-bottom:1px solid #d5dae1}
.finding,.warnings{padding:.4rem 1rem;margin:1rem 0;border-left:4px solid #2166ac;
background:#eef4fa}
.warnings{border-color:#d98200;background:#fff6e5}
.finding p,.warnings p{margin:.5rem 0}
figure{margin:1rem 0}img{max-width:100%}figcaption,footer,.aside{color:#55606e;font-size:.87rem}
.table{overflow-x:auto}table{border-collapse:collapse;margin:.6rem 0;font-size:.9rem}
th,td{padding:.2rem .7rem;border-bottom:1px solid #e3e7ec;text-align:left}
th{border-color:#8994a1;vertical-align:bottom}
.number{text-align:right;font-variant-numeric:tabular-nums}td.number{white-space:nowrap}
.marked{font-weight:600;background:#eef4fa}pre{overflow-x:auto;background:#f5f6f8;padding:.6rem}
footer{margin:2rem 0}summary{cursor:pointer;color:#2166ac}
"""


class Report:
    """Everything that it is given is text, never markup."""

    def __init__(self, run: Run, title: str) -> None:
        self._run, self._title = run, title
        self._findings: list[str] = []
        self._body: list[str] = []

    def finding(self, *sentences: str) -> None:
        self._findings.append(" ".join(sentence for sentence in sentences if sentence))

    def heading(self, text: str) -> None:
        self._body.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._body.append(f"<p>{escape(text)}</p>")

    def aside(self, text: str) -> None:
        self._body.append(f'<p class="aside">{escape(text)}</p>')

    @contextmanager
    def folded(self, title: str) -> Iterator[None]:
        """What is added meanwhile shows only when the reader opens it."""
        self._body.append(f"<details><summary>{escape(title)}</summary>")
        yield
        self._body.append("</details>")

    def formula(self, text: str) -> None:
        self._body.append(f"<pre>{escape(text)}</pre>")

    def table(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], marked: int | None = None
    ) -> None:
        self._body.append(_table(header, list(rows), marked))

    def figure(
        self,
        draw: Draw,
        caption: str,
        height: float = 3.4,
        width: float = 9.6,
        is_placed: bool = False,
    ) -> None:
        """`draw` is given a matplotlib figure, whose axes are laid out unless `is_placed`.
        Without matplotlib the report keeps its tables."""
        self._run.progress.check()
        picture = rendered(draw, width, height, is_placed=is_placed)
        if picture is None:
            self._run.warn("The report has no figures, because matplotlib is not installed.")
            return
        source = base64.b64encode(picture).decode()
        self._body.append(
            f'<figure><img width="{100 * width:.0f}" alt="{escape(caption)}" '
            f'src="data:image/png;base64,{source}">'
            f"<figcaption>{escape(caption)}</figcaption></figure>"
        )

    def html(self) -> str:
        run = self._run
        notes = "".join(
            f"<li>{escape(with_advice_labelled(note, run.algorithm))}</li>" for note in run.notes
        )
        settings = [(run.definition(n).description(), n, value) for n, value in run.settings()]
        return "\n".join(
            [
                '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f"<title>{escape(self._title)}</title><style>{_STYLE}</style></head><body>",
                f"<h1>{escape(self._title)}</h1>",
                _box("finding", self._findings),
                _box("warnings", [with_labels(text, run.algorithm) for text in run.warnings]),
                *self._body,
                f"<h2>What was done</h2><ul>{notes}</ul><h2>Settings</h2>",
                _table(("Parameter", "Id", "Value"), settings, None),
                f"<footer>KrigStrain {version()}, {escape(run.algorithm.name())}</footer>",
                "</body></html>\n",
            ]
        )


def rendered(
    draw: Draw, width: float, height: float, dpi: float = 120, is_placed: bool = False
) -> bytes | None:
    """A PNG of that size in inches, or None without matplotlib."""
    try:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure
    except ImportError:
        return None
    picture = io.BytesIO()
    with _drawing, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of glyphs that the font lacks, or flat data
        figure = Figure(figsize=(width, height), dpi=dpi, constrained_layout=not is_placed)
        draw(figure)
        FigureCanvasAgg(figure).print_png(picture, pil_kwargs={"compress_level": 2})
    return picture.getvalue()


def _box(kind: str, paragraphs: list[str]) -> str:
    content = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs)
    return f'<div class="{kind}">{content}</div>' if content else ""


def _table(header: Sequence[str], rows: Sequence[Sequence[Any]], marked: int | None) -> str:
    numeric = [any(not isinstance(row[i], str) for row in rows) for i in range(len(header))]

    def line(cells: Sequence[Any], tag: str, is_marked: bool = False) -> str:
        content = "".join(
            f"<{tag}{' class=number' * is_number}>{escape(_shown(cell))}</{tag}>"
            for cell, is_number in zip(cells, numeric)
        )
        return f"<tr{' class=marked' * is_marked}>{content}</tr>"

    body = "\n".join(line(row, "td", index == marked) for index, row in enumerate(rows))
    return f'<div class="table"><table>{line(header, "th")}\n{body}</table></div>'


def _shown(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    return "–" if cell is None or not math.isfinite(cell) else phrases.number(cell)
