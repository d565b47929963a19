"""Records what Jinja, under Flask, prints for written.txt and for generate.js's templates: python3 record.py

To look for new differences, record another seed elsewhere and test against that:
python3 record.py SEED COUNT /tmp/answers.jsonl && JINJA_ANSWERS=/tmp/answers.jsonl npm test -- conformance/jinja
"""

import json
import subprocess
import sys
import warnings
from datetime import datetime, timezone
from pathlib import Path

import flask
import jinja2

here = Path(__file__).parent
seed, count, output = sys.argv[1:] or ("1", "600", here / "answers.jsonl")
warnings.simplefilter("ignore")


@jinja2.pass_context  # Otherwise constants are printed before this sees them.
def as_we_print(_context, value):
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value


def make_app(strict):
    app = flask.Flask(__name__, template_folder="fixtures")
    app.secret_key = "only for recording"
    app.config["SITE"] = "Shop"
    app.jinja_options = {
        "extensions": ["jinja2.ext.do", "jinja2.ext.loopcontrols", "jinja2.ext.i18n"],
        "finalize": as_we_print,
        "undefined": jinja2.StrictUndefined if strict else jinja2.Undefined,
        "optimized": False,  # Folding constants changes which operands of ~ are escaped.
    }
    app.jinja_env.install_null_translations(newstyle=True)
    app.jinja_env.policies["json.dumps_function"] = lambda value, indent=None: json.dumps(
        value, ensure_ascii=False, indent=indent, separators=(",", ":" if indent is None else ": ")
    )
    app.jinja_env.policies["json.dumps_kwargs"] = {}
    app.add_url_rule("/posts", "posts")
    app.add_url_rule("/user/<name>", "user")
    return app


apps = {strict: make_app(strict) for strict in (False, True)}
request = json.loads((here / "fixtures/request.json").read_text("utf-8"))


def answer(group, source):
    context = json.loads((here / "fixtures/context.json").read_text("utf-8"))
    context["past"] = datetime(2021, 1, 3, 9, 5, tzinfo=timezone.utc)
    context["now"] = datetime(2024, 3, 5, 14, 7, 9, tzinfo=timezone.utc)
    with apps[group == "strict"].test_request_context(request["url"], headers=request["headers"]):
        flask.flash("Saved <1>", "success")
        try:
            return {"text": flask.render_template_string(source, **context)}
        except Exception as error:
            return {"error": type(error).__name__}


def cases():
    for line in (here / "written.txt").read_text("utf-8").splitlines():
        if line.startswith("## "):
            group = line[3:]
        elif line:
            yield group, line.replace("⏎", "\n")
    for line in subprocess.check_output(["node", here / "generate.js", seed, count]).splitlines():
        yield "generated", json.loads(line)


with open(output, "w", encoding="utf-8") as file:
    for group, source in cases():
        print(json.dumps({"group": group, "source": source, **answer(group, source)}, ensure_ascii=False), file=file)
