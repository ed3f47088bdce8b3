"""One workbook's assessment as a Word document: its chapter, or its methodology appendix."""

from pathlib import Path

from xlghg.analysis.assessment import Assessment
from xlghg.common.files import replacing
from xlghg.render.word.docx import as_document
from xlghg.render.word.outlines import compose


def write_report(
    assessment: Assessment,
    target: Path,
    *,
    chapter: bool = False,
    style: Path | None = None,
    public: bool = False,
) -> list[str]:
    """Write a document for an assessment with no errors, and return where to fill each gap."""
    report = compose(assessment, chapter=chapter, public=public)
    title = ": ".join(filter(None, (report.name, report.title)))
    document = as_document(report.blocks, title, style)
    with replacing(target) as file:
        document.save(file)
    return report.gaps
