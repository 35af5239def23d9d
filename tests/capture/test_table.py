from hanstick.capture.table import table
from meter_frames import WITHOUT_CRC, aidon_power, only


def test_row_shows_name_code_value_and_unit():
    assert table(only(aidon_power(332))) == "DLMS\n  power_import  1.7.0  332 W\n"


def test_heading_warns_of_a_missing_checksum_and_sub_meters_show_their_medium():
    heading, *rows = table(only(WITHOUT_CRC)).splitlines()
    assert heading == "P1  XMX5XMXABCE  meter E0044  (unchecked)"
    assert "  gas               1:24.3.0  5271.144 m3" in rows
