"""What an owner changes first: the authors, and the settings of _config.yml."""

import pytest
from chapter import ROOT
from pybtex.database import parse_string
from rssbook import citation, settings

ADA = {"given-names": "Ada", "family-names": "Byron"}
LUDWIG = {
    "given-names": "Ludwig",
    "name-particle": "van",
    "family-names": "Berg",
    "name-suffix": "Jr.",
}


@pytest.mark.parametrize(
    ("authors", "spoken", "last_names"),
    [
        ([ADA], "Ada Byron", ["Byron"]),
        (
            [{"name": "the Soil and Water Lab"}],
            "The Soil and Water Lab",
            ["{the Soil and Water Lab}"],
        ),
        (
            [ADA, LUDWIG, {"name": "R&D"}],
            "Ada Byron, Ludwig van Berg Jr. and R&D",
            ["Byron", "Berg", r"{R\&D}"],
        ),
        (
            [{"family-names": "Sukarno"}, {"alias": "ada"}],
            "Sukarno and ada",
            ["{Sukarno}", "{ada}"],
        ),
        ([{"affiliation": "A university"}], "Anonymous", ["{Anonymous}"]),
    ],
)
def test_any_list_of_authors_is_cited(authors, spoken, last_names):
    line, bibtex = citation.citations(citation.read(ROOT) | {"authors": authors}, "")
    assert line.startswith(f"{spoken} (20")
    people = parse_string(bibtex, "bibtex").entries["rsslib"].persons["author"]
    assert [" ".join(person.last_names) for person in people] == last_names


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("execute.allow_errors", True),
        ("execute.exclude_patterns", ["*bootstrap*"]),
        ("execute.run_in_temp", True),
        ("only_build_toc_files", False),
        ("launch_buttons.thebe", True),
        ("latex.latex_engine", "pdflatex"),
        ("sphinx.extra_extensions", ["sphinx_design"]),
        ("sphinx.extra_extensions", "sphinx_design"),
        ("sphinx.local_extensions", {"rssbook": "book/_ext", "mine": "."}),
    ],
)
def test_a_refusal_names_its_setting(name, value):
    (refusal,) = settings.refusals(settings.read(ROOT) | {name: value})
    assert refusal.startswith(name)


def test_a_setting_may_be_given_at_the_value_that_the_book_keeps():
    given = {"execute.allow_errors": False, "execute.exclude_patterns": []}
    assert list(settings.refusals(settings.read(ROOT) | given)) == []
