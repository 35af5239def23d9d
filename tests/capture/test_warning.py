from hanstick.cli import main
from meter_frames import kamstrup


def test_impossible_value_gets_one_warning_that_names_the_option(tmp_path, capsys):
    (tmp_path / "capture").write_bytes(kamstrup() * 3)
    for scale, warnings in ("V=0", 0), ("V=2", 1):
        assert main(["decode", "--scale", scale, str(tmp_path / "capture")]) == 0
        assert capsys.readouterr().err.count("Check --scale V=") == warnings
