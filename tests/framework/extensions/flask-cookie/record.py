"""Writes answers.json: cookies from Flask, and what Flask reads in ours. Build, then run: python3 record.py"""

import hashlib
import json
import subprocess
import time
from collections import OrderedDict
from datetime import datetime, timezone
from importlib.metadata import version
from pathlib import Path
from uuid import UUID

import flask
from flask.json.tag import JSONTag, TaggedJSONSerializer
from flask.sessions import SecureCookieSessionInterface
from markupsafe import Markup

here = Path(__file__).parent
SECRET_KEY = "the fixture sécret"
NOW = 1714564800
time.time = lambda: NOW


class OrderedDictTag(JSONTag):
    key = " od"

    def check(self, value):
        return isinstance(value, OrderedDict)

    def to_json(self, value):
        return [[key, self.serializer.tag(item)] for key, item in value.items()]

    def to_python(self, value):
        return OrderedDict(value)


def make_app(**settings):
    app = flask.Flask(__name__)
    app.secret_key = SECRET_KEY
    app.session_interface = SecureCookieSessionInterface()
    app.session_interface.serializer = TaggedJSONSerializer()
    app.session_interface.serializer.register(OrderedDictTag, index=0)
    vars(app.session_interface).update(settings)
    return app


def write(data, **settings):
    client = make_app(**settings).test_client()
    with client.session_transaction() as session:
        session.update(data)
    return client.get_cookie("session").value


def read(cookie):
    client = make_app().test_client()
    client.set_cookie("session", cookie)
    with client.session_transaction() as session:
        return repr(dict(session))


SESSIONS = {
    "small": {"_permanent": True, "user": "ada"},
    "flashes": {"_flashes": [("message", "one")]},
    "everything": {
        "_permanent": False,
        "text": 'Zoë 😀 "\\ [,:]',
        "tuple": (1, (2.0, []), ()),
        "big": 2**70,
        "floats": [1.0, -0.0, 1e22, 1.5e-7, float("inf"), float("nan")],
        "bytes": b"\x00\xff",
        "uuid": UUID(int=1),
        "when": datetime(2024, 5, 1, 12, tzinfo=timezone.utc),
        "html": Markup("<b>"),
        "fakes": [{" t": (1,)}, {" od": 1.0}],
        "ordered": OrderedDict(b=(1.0,), a=None),
        "keys": {"10": True, "9": False, "__proto__": 1, "$date": 2},
    },
    "cart": {
        "cart": [{"count": 1, "price": 1.5}, {"count": 1, "price": 2.0, "size": (3, 4)}],
        "ids": [UUID(int=1), "text", 2.0],
        "point": (1, 2.0),
        "prefs": {"zoom": 1.0},
    },
}
cookies = {name: write(data) for name, data in SESSIONS.items()}

script = """
import { cookieAfter, EDITS } from './edits.js'
const [secretKey, now, cookies] = JSON.parse(process.argv[1])
Date.now = () => now * 1000
const results = {}
for (const [name, [start, change]] of Object.entries(EDITS))
  results[name] = await cookieAfter(secretKey, cookies[start], change)
console.log(JSON.stringify(results))
"""
command = ["node", "--input-type=module", "-e", script, json.dumps([SECRET_KEY, NOW, cookies])]
ours = json.loads(subprocess.check_output(command, cwd=here))

answers = {
    "flask": version("flask"),
    "secretKey": SECRET_KEY,
    "now": NOW,
    "fromFlask": {name: {"cookie": cookie, "flaskReads": read(cookie)} for name, cookie in cookies.items()},
    "withOwnSettings": write({"user": "ada"}, salt="pepper", digest_method=hashlib.sha256),
    "fromAmpoule": {name: {"cookie": cookie, "flaskReads": read(cookie)} for name, cookie in ours.items()},
}
(here / "answers.json").write_text(json.dumps(answers, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
