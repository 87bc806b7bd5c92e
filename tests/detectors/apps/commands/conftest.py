import pytest


@pytest.fixture(scope="session")
def database(make_database):
    return make_database({"chat": ["I am gonna go."], "essays": ["She goes home."]}).path


@pytest.fixture
def check(run, database):
    return lambda *arguments: run("check", "--db", database, *arguments)
