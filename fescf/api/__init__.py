"""The Python calls. A crank or loads is a path, a mapping or an object already read."""

from fescf.output.summary import summary
from fescf.output.tables.notebook import summary_html
from fescf.results import Result

Result._repr_html_ = lambda result: summary_html(summary(result))  # type: ignore[attr-defined]
