"""HTML pages that are one file and work offline. Every value is escaped, so a user's text stays text."""

import base64

import jinja2

from gait_opt.files import XML_COMMENT, FileKind
from gait_opt.report.plot_style import Plot

PAGE = FileKind("report", XML_COMMENT)


def _data_url(plot: Plot) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(plot.file()).decode()


def render_page(template: str, **values: object) -> str:
    """Fill in a template of the folder `templates`. Each extends `page.html`, and ends in its digest."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("gait_opt.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["data_url"] = _data_url
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    page = environment.get_template(template).render(values) + "\n"
    return page + PAGE.seal(page)
