from stick.system import settings_file, store


def test_each_stick_makes_its_own_password_and_keeps_it(tmp_path):
    first, other = (settings_file.load(str(tmp_path / name))[0] for name in "ab")
    assert first["stick_password"] != other["stick_password"]
    assert settings_file.load(str(tmp_path / "a")) == (first, "")


def test_unknown_keys_survive_a_change_and_the_version_is_the_writers(tmp_path):
    path = str(tmp_path / "settings.json")
    store.save(path, {"version": 9, "stick_password": "x", "new": {"a": 1}})
    settings_file.change(settings_file.load(path)[0], {"fuse": 25}, path)
    values = store.load(path)[0]
    assert (values["version"], values["new"], values["fuse"]) == (1, {"a": 1}, 25)


def test_replaced_secret_is_in_no_file(tmp_path):
    path = str(tmp_path / "settings.json")
    values = settings_file.load(path)[0]
    for secret in "old secret", "new secret":
        settings_file.change(values, {"mqtt_password": secret}, path)
    assert not [file for file in tmp_path.iterdir() if b"old secret" in file.read_bytes()]
