"""Runs the README's Python."""

import doctest

from programs import ROOT


def test_the_readme_shows_what_python_prints():
    text = (ROOT / "README.md").read_text().replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, "README", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 and failed == 0
