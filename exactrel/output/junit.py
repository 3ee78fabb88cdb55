"""A conformance run as JUnit XML."""

from xml.etree import ElementTree

from exactrel.conformance.report import Report, judgements_of
from exactrel.output.as_text import printable

_TAGS = {"unsupported": "skipped", "wrong": "failure", "rejected": "failure"}


def junit_xml(report: Report) -> bytes:
    suite = ElementTree.Element("testsuite", name="exactrel conform")
    for each in judgements_of(report):
        case = ElementTree.SubElement(
            suite, "testcase", classname=each.case.family, name=each.case.id
        )
        if each.mark.outcome != "passed":
            message = printable(f"{each.mark.outcome}: {each.mark.reason}".rstrip(": "))
            ElementTree.SubElement(case, _TAGS.get(each.mark.outcome, "error"), message=message)
    if not report.ok and not report.failed:
        case = ElementTree.SubElement(
            suite, "testcase", classname="suite", name="something-was-tested"
        )
        ElementTree.SubElement(case, "failure", message="nothing was tested")
    for key, tag in (
        ("tests", "testcase"),
        ("failures", "failure"),
        ("errors", "error"),
        ("skipped", "skipped"),
    ):
        suite.set(key, str(len(suite.findall(f".//{tag}"))))
    return bytes(ElementTree.tostring(suite, "utf-8", xml_declaration=True))
