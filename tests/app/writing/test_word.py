import pytest


def run(text):
    return f"<w:r><w:t>{text}</w:t></w:r>"


def paragraph(*runs):
    return f"<w:p>{''.join(runs)}</w:p>"


def field(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


BOX = f"<w:txbxContent>{paragraph(run('Boxed'))}</w:txbxContent>"
TWICE = f"<mc:AlternateContent><mc:Choice>{BOX}</mc:Choice><mc:Fallback>{BOX}</mc:Fallback></mc:AlternateContent>"
CODE = "<w:r><w:instrText>IF</w:instrText></w:r>" + field("begin") + field("separate") + run("inner") + field("end")
CASES = {
    "split word": (paragraph(run("per"), "<w:proofErr/>", run("ché no")), ["perché no"]),
    "tab and break": (paragraph("<w:r><w:t>a</w:t><w:tab/><w:t>b</w:t><w:br/><w:t>c</w:t></w:r>"), ["a b\nc"]),
    "table": (
        f"<w:tbl><w:tr><w:tc>{paragraph(run('One'))}</w:tc><w:tc>{paragraph(run('Two'))}</w:tc></w:tr></w:tbl>",
        ["One", "Two"],
    ),
    "tracked changes": (
        paragraph(
            "<w:del><w:r><w:delText>old</w:delText></w:r></w:del>",
            f"<w:moveFrom>{run('moved')}</w:moveFrom><w:ins>{run('new')}</w:ins>",
        ),
        ["new"],
    ),
    "field": (paragraph(field("begin"), CODE, field("separate"), run("Shown"), field("end")), ["Shown"]),
    "text box": (paragraph(run("Be"), f"<w:r>{TWICE}</w:r>", run("fore")), ["Boxed", "Before"]),
    "hidden": (paragraph("<w:r><w:rPr><w:vanish/></w:rPr><w:t>no</w:t></w:r>", run("yes")), ["yes"]),
}


@pytest.mark.parametrize("case", CASES)
def test_a_document_reads_as_it_is_shown(read, docx, case):
    body, expected = CASES[case]
    assert read(docx(body)).by_author == {"": expected}


def test_entities_are_refused(refusal, docx):
    assert "XML definitions" in refusal(docx(paragraph(run("&a;")), '<!DOCTYPE d [<!ENTITY a "text">]>'))


def test_deep_nesting_is_refused(refusal, docx):
    assert "intricate" in refusal(docx("<w:tbl>" * 300 + "</w:tbl>" * 300))


def test_broken_xml_is_called_damaged(refusal, docx):
    assert "damaged" in refusal(docx("<w:p>"))


def test_a_tag_with_endless_attributes_is_refused(refusal, docx):
    attributes = " ".join(f'a{number}=""' for number in range(20_000))
    assert "intricate" in refusal(docx(f"<w:p {attributes}/>"))
