"""--review, in a pseudo-terminal."""

import os
import re
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from build_define import Xml, codelist, edited

pty = pytest.importorskip("pty")
pytestmark = pytest.mark.usefixtures("examples")

SOURCE, OUTPUT = Path("examples/sdtm-2.0/define.xml"), Path("examples/sdtm-2.0/define-2.1.xml")
PROMPT = re.compile(rb"\(Enter [^)]*\): $")
# In order: the terminology date, the diary, the empty AESDTH, the context, four groups of
# origins and the date of the file.
ACCEPT_ALL = [""] * 9


def review(replies, *options):
    """Give one reply at each prompt. A reply of None is Ctrl-C."""
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "migrate",
        "upgrade",
        SOURCE,
        "--review",
        "--validator",
        "lxml",
        *options,
    ]
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs)
    os.close(theirs)
    screen, replies = b"", iter(replies)
    try:
        while select.select([ours], [], [], 60)[0] and (more := os.read(ours, 65536)):
            screen += more
            if PROMPT.search(screen):
                if (reply := next(replies)) is not None:
                    os.write(ours, f"{reply}\n".encode())
                # A signal between the prompt and the read is seen only once the read is broken.
                while reply is None and not select.select([ours], [], [], 0.5)[0]:
                    process.send_signal(signal.SIGINT)
                    select.select([ours], [], [], 5)
    except OSError:
        pass  # Linux reports the end of a terminal's output as an error.
    finally:
        os.close(ours)
    return process.wait(60), re.sub(r"\x1b\[[\d;?]*\w", "", screen.decode())


def test_answers_are_decisions_that_replay_to_the_same_bytes(cli):
    date = ["c", "03/04/2021", "2020-12-18"]
    diary, empty = ["c", "Nurse", "subject"], ["a", "Explained in the guide."]
    origins = ["a", "a", "l", "c", "Vendor", "DM.AGE", "a", "a"]
    status, screen = review(
        [*date, *diary, *empty, "a", *origins, "a", "y"], "--save-decisions", "d.csv"
    )
    assert screen.index("Blocking question") < screen.index("Doubt: ") < screen.index("Question: ")
    assert status == 0
    assert all(
        words in screen
        for words in (
            "Variable DM.AGE had the origin 'CRF, page 1'",
            "'Nurse' is not a value",
            "is ambiguous",
            "Questions: none",
        )
    )
    output = Xml(OUTPUT.read_bytes())
    assert [output.origins(at)[0][1] for at in ("XS.XSORRES", "DM.AGE", "DM.SEX")] == [
        "Subject",
        "Vendor",
        "Investigator",
    ]
    assert output.standards[1] == "SDTM 2020-12-18"
    assert (
        cli(
            "upgrade", SOURCE, "--decisions", "d.csv", "-o", "again.xml", "--validator", "lxml"
        ).exit_code
        == 0
    )
    assert Path("again.xml").read_bytes() == OUTPUT.read_bytes()


def test_a_finding_is_answered_with_its_field_or_its_suggestion():
    SOURCE.write_text(edited(SOURCE.read_text(), ">Age<", ">Years<", ' MethodOID="MT.AETRTEM"', ""))
    label, method = ["u"], ["c", "Y if it starts after the first dose."]
    status, _ = review(["", "", "", *label, *method, *[""] * 6, "y"])
    output = Xml(OUTPUT.read_bytes())
    assert (status, output.item("DM.AGE").findtext("*/*")) == (0, "Age")
    assert method[1] in output["//MethodDef//text()"]


def test_one_term_of_several_is_changed_and_no_earlier_row_is_lost(saved):
    terms = edited(codelist("CL.X", "A", "B"), ">A<", "><", ">B<", "><")
    SOURCE.write_text(edited(SOURCE.read_text(), "<CodeList ", f"{terms}<CodeList "))
    table = saved("location,field,value\nstudy,ct_version,2020-12-18\nDM,label,People", "d.csv")
    decodes = ["l", "c", "Woman", "1", "s"]
    status, screen = review(
        [*decodes, *["s"] * 9, "y"], "--decisions", table, "--save-decisions", table
    )
    assert (status, Xml(OUTPUT.read_bytes())["//*[@OID='CL.X']//Decode/*/text()"]) == (
        0,
        ["Woman"],
    )
    assert re.search(r"(?s)1  .*'A' of codelist CL.X.*2  .*'B' of codelist CL.X", screen)
    assert "DM,label,People" in table.read_text("utf-8")


@pytest.mark.parametrize(
    ("replies", "status"),
    [([*ACCEPT_ALL, "n"], 0), ([*ACCEPT_ALL, ""], 0), (["", None], 2), ([*ACCEPT_ALL, "\x04"], 2)],
)
def test_no_or_ctrl_c_or_the_end_of_input_writes_no_define(replies, status):
    found, screen = review(replies)
    assert (found, OUTPUT.exists(), "Traceback" in screen) == (status, False, False)
