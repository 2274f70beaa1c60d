"""Render a figure once for print (PNG and PDF), and show a small copy in the notebook."""

import base64
import html
import io
import textwrap
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from kplib import atomic
from kplib.report import charts, fonts
from kplib.report.prose import Part

DPI = 200
INLINE_WIDTH = 1100  # pixels at most; the notebook and its HTML both repeat each picture
_LOOK: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titley": 1.0,  # or each drawing measures all ticks to place the title
    "figure.titlesize": 9.5,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 9),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 1.1,
    "lines.markersize": 5,
    "figure.facecolor": "white",
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "text.parse_math": False,  # a dollar in a name is a dollar
}


@dataclass(frozen=True, repr=False)
class Picture:
    """The title takes the first `title_height` rows of pixels. `caption` is what its drawing says of it."""

    title: str
    image: Image.Image
    pdf: bytes
    title_height: int = 0
    caption: str = ""

    @classmethod
    def load(cls, stem: Path, title: str) -> "Picture | None":
        """A picture that was saved under `stem`; None if it cannot be read."""
        try:
            with Image.open(stem.with_name(stem.name + ".png")) as image:
                pdf = stem.with_name(stem.name + ".pdf").read_bytes()
                return cls(title, image.convert("RGB"), pdf, int(image.info.get("title_height", 0)))
        except OSError:
            return None

    def untitled(self) -> "Picture":
        """For showing under a heading that has the title already."""
        return replace(self, image=self.image.crop((0, self.title_height, *self.image.size)), title_height=0)

    @property
    def shown_width(self) -> int:
        return round(0.8 * min(INLINE_WIDTH, 0.6 * self.image.width))

    def save(self, stem: Path) -> None:
        """Write stem.png and stem.pdf."""
        atomic.write(stem.with_name(stem.name + ".png"), _png(self.image, self.title_height))
        atomic.write(stem.with_name(stem.name + ".pdf"), self.pdf)

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        scale = min(INLINE_WIDTH / self.image.width, 0.6)
        size = round(self.image.width * scale), round(self.image.height * scale)
        small = self.image.resize(size, Image.Resampling.HAMMING)
        return _png(small), {"width": self.shown_width, "alt": self.title}

    def html(self) -> str:
        png, shown = self._repr_png_()
        source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        return f'<img src="{source}" width="{shown["width"]}" alt="{html.escape(self.title)}">'

    def __repr__(self) -> str:
        return self.title


@dataclass(frozen=True, repr=False)
class Gallery:
    """Pictures shown as one output, two abreast where they fit. `parts` shows them with more than that."""

    pictures: Sequence[Picture]
    parts: Sequence[Part] = ()

    def html(self) -> str:
        return f"<div>{' '.join(part.html() for part in self.parts or self.pictures)}</div>"

    _repr_html_ = html

    def __repr__(self) -> str:
        return "; ".join(picture.title for picture in self.pictures)


def render(draw: Callable[[], Figure | None], title: str, notice: str = "") -> Picture | None:
    """Call `draw` in the house style and title its figure; None if it has nothing to draw.

    The figure's label, if `draw` sets one, becomes the picture's caption.
    """
    # Beginning from the defaults shuts out the user's matplotlibrc and style, which return afterwards.
    look = _LOOK | {"font.family": fonts.families(), "figure.dpi": DPI}
    with matplotlib.style.context(["default", look]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure = draw()
        if figure is None:
            return None
        charts.state_scales(figure)
        columns = int(12.5 * figure.get_figwidth())  # few enough for a title full of capitals
        heading = "\n".join(textwrap.wrap(title, columns) + textwrap.wrap(notice, columns))
        text = figure.suptitle(heading, x=0.01, ha="left", color="#B34700" if notice else "black")
        canvas, pdf = FigureCanvasAgg(figure), io.BytesIO()
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        title_height = 0 if notice else round(image.height - text.get_window_extent().y0) + 2
        figure.set_layout_engine(None)  # with any engine, even "none", savefig draws twice
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            place = axis.label.get_transform().transform(axis.label.get_position())
            # Pinned, a label does not have all ticks measured again.
            x, y = figure.transFigure.inverted().transform(place)
            axis.set_label_coords(x, y, figure.transFigure)
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None, "Title": title})
    return Picture(title, image, pdf.getvalue(), title_height, str(figure.get_label()))


def _png(image: Image.Image, title_height: int = 0) -> bytes:
    """With a palette, a chart takes a third of the space."""
    file = io.BytesIO()
    paletted = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette = paletted.getpalette() or []
    for start in range(0, len(palette), 3):
        if min(palette[start : start + 3]) >= 252:  # the octree averages white with its neighbours
            palette[start : start + 3] = 255, 255, 255
    paletted.putpalette(palette)
    about = PngInfo()
    about.add_text("title_height", str(title_height))
    paletted.save(file, "PNG", dpi=(DPI, DPI), pnginfo=about)
    return file.getvalue()
