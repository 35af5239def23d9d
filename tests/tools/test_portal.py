import pytest

from hanstick import portal

MODULES = {
    "start.js": 'import { a as b } from "./core/a.js";\nconst go = () => import("./one/page.js");',
    "core/a.js": "export const a = 1;",
    "core/late/c.js": 'import * as first from "../a.js";\nexport async function c() {}',
    "one/page.js": 'import {\n  c,\n} from "../core/late/c.js";\nexport class Page {}',
}


def test_start_takes_in_what_it_imports_and_other_folders_wait_for_theirs():
    scripts = portal.scripts(MODULES)
    assert sorted(scripts) == ["core-late.js", "one.js", "start.js"]
    start = scripts["start.js"]
    assert start.index("const a = 1;\nreturn { a };") < start.index("const { a: b } = ")
    assert '$need("one.js")' in start and "await $need" not in scripts["core-late.js"]
    assert scripts["one.js"].splitlines()[1] == 'await $need("core-late.js");'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("export let a = 1;", "does not know: export let"),
        ("export default 1;", "does not know: export default"),
        ("const spaced = (a) =>\n  /a b/.test(a);", "does not know: =>"),
        ('import a from "./a.js";', "does not know: import a"),
        ('import { a } from "./gone.js";', "gone.js, which does not exist"),
        ('import { b } from "../start.js";', "cycle"),
        ('import("../start.js");', "always there"),
    ],
)
def test_what_cannot_be_joined_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        portal.scripts(MODULES | {"core/a.js": text})
