from stick.system import settings, store


def test_each_stick_makes_its_own_password_and_keeps_it(tmp_path):
    first, other = (settings.load({}, str(tmp_path / name)) for name in "ab")
    assert first["stick_password"] != other["stick_password"]
    assert settings.load({}, str(tmp_path / "a")) == first


def test_unknown_keys_and_a_newer_version_survive_a_change(tmp_path):
    path = str(tmp_path / "settings.json")
    store.save(path, {"version": 9, "stick_password": "x", "new": {"a": 1}})
    settings.change(settings.load({}, path), {"fuse": 25}, path)
    values = settings.load({}, path)
    assert (values["version"], values["new"], values["fuse"]) == (9, {"a": 1}, 25)


def test_replaced_secret_is_in_no_file(tmp_path):
    path = str(tmp_path / "settings.json")
    values = settings.load({}, path)
    for secret in "old secret", "new secret":
        settings.change(values, {"mqtt_password": secret}, path)
    assert not [file for file in tmp_path.iterdir() if b"old secret" in file.read_bytes()]
