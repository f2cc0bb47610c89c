"""[report]: the texts of a report's title block."""

from armourcalc.cable.keys import Key, Table
from armourcalc.cable.text_types import Date, Text

REPORT = Table(
    "report",
    "The texts of a report's title block. They change no result.",
    (
        Key("title", Text("The document's title.")),
        Key("project", Text("The project's name.")),
        Key("client", Text("For whom the report is made.")),
        Key("document", Text("The document's number, which every printed page carries.")),
        Key("revision", Text("The document's revision, which every printed page carries.")),
        Key("date", Date("The date of issue. It is never taken from the clock.")),
        Key("author", Text("Who prepared the document.")),
        Key("checker", Text("Who checked it.")),
        Key("approver", Text("Who approved it.")),
    ),
)
