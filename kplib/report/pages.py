"""The one shell of every HTML page that kplib writes. A page runs no script and needs no network."""

import html

_STYLE = """
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 74rem; margin: 2rem auto; padding: 0 1rem }
p, li { max-width: 58rem }
h1 { font-size: 1.7rem; line-height: 1.25; overflow-wrap: anywhere }
h2 { font-size: 1.3rem; margin-top: 2.4rem; border-bottom: 1px solid #8888 }
table { border-collapse: collapse; font-size: 0.82rem; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.45rem; border-bottom: 1px solid #8884; text-align: right; vertical-align: top }
small { opacity: 0.8 }
img { max-width: 100%; height: auto }
summary { cursor: pointer }
@media (max-width: 40rem) { div > table { width: max-content; max-width: 42rem } }
"""


def document(title: str, body: str, style: str = "") -> str:
    """A whole page around `body`, which is HTML. `title` is plain text, and `style` is further CSS."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{html.escape(title)}</title><link rel="icon" href="data:,">\n'
        f"<style>{_STYLE}{style}</style></head>\n<body>\n{body}\n</body></html>\n"
    )
