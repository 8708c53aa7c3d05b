"""The settings of `golomb-notebooks lab` that need Python. They are for "Export as HTML"."""

from turbohtml.clean import DEFAULT_ATTRIBUTES, DEFAULT_TAGS, Policy, Sanitizer

# nbconvert's own list lacks most of what Markdown makes, and it prints every other tag as text.
TAGS = """h1 h2 h3 h4 h5 h6 p br hr div span pre del s u sub sup small kbd mark img dl dt dd details summary
    table caption thead tbody tfoot tr th td""".split()
ATTRIBUTES = {"*": frozenset({"class", "id", "style"}), "img": frozenset({"src", "alt", "title", "width", "height"})}
sanitizer = Sanitizer(Policy(tags=DEFAULT_TAGS | set(TAGS), attributes={**DEFAULT_ATTRIBUTES, **ATTRIBUTES}))


def clean_html(html):
    return sanitizer.sanitize(html.decode() if isinstance(html, bytes) else str(html))


c = get_config()  # Jupyter provides this.
c.HTMLExporter.filters = {"clean_html": clean_html}
c.HTMLExporter.template_name = "golomb"
