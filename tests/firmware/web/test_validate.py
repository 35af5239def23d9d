import pytest
from hypothesis import given
from hypothesis import strategies as st

from stick import Refusal
from stick.system import settings
from stick.web import validate
from stick.web.presets import each

KEY = "00112233445566778899aabbccddeeff"


def clean(**typed):
    return validate.clean(typed, settings.defaults())


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        ("wifi_ssid", "  Blåbær på øya ", "Blåbær på øya"),
        ("wifi_password", " spaces count ", " spaces count "),
        ("mqtt_host", " Broker.Local\u00a0", "broker.local"),
        ("mqtt_port", " 1883 ", 1883),
        ("publish_every", "10 s", 10),
        ("stream_port", "", 0),
        ("ip_gateway", " 192,168,001,001 ", "192.168.1.1"),
        ("ip_netmask", "/22", "255.255.252.0"),
        ("ip_netmask", "", "255.255.255.0"),
        ("mqtt_prefix", "/hjem/strøm/", "hjem/strøm"),
        ("key", " 00:11:22:33 44 55 66 77-8899AABBCCDDEEFF\n", KEY),
        ("key", "0x" + KEY, KEY),
        ("ratio", "200/5 A", 40),
        ("ratio", "40,0", 40),
        ("fuse", "25 A", 25),
        ("fuse", "3 × 25 A", 25),
        ("connection", "3 x 230 V", "3x230"),
        ("country", "no", "NO"),
        ("tariff_target", "5000 W", 5000),
        ("tariff_target", "", None),
        ("tariff_target", "7,5", 7500),
        ("tariff_target", "500", 500),
        ("tariff_target", "500 kW", 500_000),
        ("tariff_holidays", "17-05 1/5 påske+1", ["05-01", "05-17", "easter+1"]),
        ("price_plan", '{"area": "", "later": 1}', '{"area": "", "later": 1}'),
        ("tariff_holidays", "24.12. Easter-2 easter", ["12-24", "easter+0", "easter-2"]),
        ("line", "115200 8n1 inverted", "115200-8N1-inverted"),
        ("energy_scale", "-1", -1),
        ("energy_scale", "", None),
        ("time_zone", "Europe/Helsinki", "EET"),
        ("discovery", "off", False),
        ("tariff_steps", "2; 5; 7,5 kW", [2000, 5000, 7500]),
        ("tariff_steps", "2, 5, 10", [2000, 5000, 10000]),
        ("tariff_steps", "2,5,10", [2000, 5000, 10000]),
        ("tariff_steps", "2.5,5", [2500, 5000]),
        ("tariff_steps", "", []),
        ("tariff_hours", "07:00–19:00", [7, 19]),
        ("tariff_night_weight", "0,5", 50),
        ("tariff_night_weight", "50 %", 50),
        ("tariff_months", "12, 1 2", [1, 2, 12]),
        ("tariff_holidays", "12-24, 1-6", ["01-06", "12-24"]),
    ],
)
def test_values_are_taken_as_people_type_them(key, typed, stored):
    assert clean(**{key: typed}) == {key: stored}


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("mqtt://host:1884/", {"mqtt_host": "host", "mqtt_port": 1884, "mqtt_tls": False}),
        ("192.168.1.5:1884", {"mqtt_host": "192.168.1.5", "mqtt_port": 1884}),
    ],
)
def test_broker_address_may_be_a_url(address, expected):
    assert clean(mqtt_host=address) == expected


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("wifi_ssid", "ø" * 17),
        ("wifi_password", "short"),
        ("mqtt_host", "http://host"),
        ("mqtt_host", "user:secret@host"),
        ("mqtt_host", "host\r\nX"),
        ("mqtt_host", "mqtt://"),
        ("mqtt_host", ":1883"),
        ("hostname", "-"),
        ("password", "æøåæ"),
        ("tariff_steps", [2, 5, 10]),
        ("tariff_steps", "2000, 5000"),
        ("tariff_holidays", "02-31"),
        ("mqtt_port", 70000),
        ("mqtt_port", True),
        ("mqtt_prefix", "a/#"),
        ("key", KEY[:-1]),
        ("key", KEY[:-1] + "g"),
        ("ratio", "7,5"),
        ("ratio", 0),
        ("fuse", None),
        ("fuse", "25x3"),
        ("connection", "3x"),
        ("tariff_target", 5),
        ("tariff_holidays", "easter+100"),
        ("tariff_steps", "5; 2"),
        ("tariff_months", []),
        ("tariff_hours", "7:30-19"),
        ("tariff_preset", "denmark"),
        ("password", "1234567"),
        ("stick_password", "not settable"),
    ],
)
def test_the_rest_is_refused_at_its_field(key, typed):
    with pytest.raises(Refusal) as refusal:
        clean(**{key: typed})
    assert refusal.value.args[1:] == (400, key)
    assert "secret" not in refusal.value.args[0]


@pytest.mark.parametrize(
    "plan",
    [
        "notes",
        "[]",
        '{"area": 1}',
        '{"area": "DK1"}',
        '{"area": "SE3", "scheme": "norgespris"}',
        '{"cabin": "no"}',
        '{"rates": []}',
        '{"lowerTax": "yes"}',
        '{"high": {"months": [0, 3]}}',
        '{"high": {"hours": [6]}}',
        '{"high": {"days": "sundays"}}',
        '{"earlier": []}',
        '{"earlier": {"scheme": ["norgespris"]}}',
        '{"area": "NO1", "earlier": {"scheme": [["2026-12-31", "hourly"]]}}',
        '{"earlier": {"company": [["2026-12-31", "a"], ["2026-01-31", "b"]]}}',
        '{"rates": {"markup": 4}}',
        '{"rates": {"markup": [4]}}',
        '{"rates": {"markup": [["2026-01-01"]]}}',
        '{"rates": {"markup": [[2026, 4]]}}',
        '{"rates": {"markup": [["2026-02-29", 4]]}}',
        '{"rates": {"markup": [["2026-1-1", 4]]}}',
        '{"rates": {"markup": [["2026-01-01", "4"]]}}',
        '{"rates": {"markup": [["2026-01-01", NaN]]}}',
        '{"rates": {"markup": [["2026-01-01", 4, null]]}}',
        '{"rates": {"markup": [["2026-01-01", [4]]]}}',
        '{"rates": {"capacity": [["2026-01-01", 4]]}}',
    ],
)
def test_malformed_price_plan_is_refused(plan):
    with pytest.raises(Refusal, match="price_plan must be empty, or a plan in JSON"):
        clean(price_plan=plan)


def test_port_that_is_given_beats_the_schemes():
    assert clean(mqtt_host="mqtt://host", mqtt_port=1884)["mqtt_port"] == 1884


def test_tls_is_refused_without_a_ca():
    with pytest.raises(Refusal, match="mqtt_ca"):
        clean(mqtt_host="mqtts://host")


def test_defaults_and_presets_pass_their_own_rules_unchanged():
    for values in settings.defaults(), *dict(each()).values():
        values = {key: value for key, value in values.items() if key != "wifi_ssid"}
        assert clean(**values) == values


@given(
    st.sampled_from(sorted({*settings.defaults(), "tariff_preset", "password"} - {"mqtt_ca"})),
    st.recursive(
        st.none() | st.booleans() | st.integers() | st.floats() | st.text("0159,.-/: æ²"), st.lists
    ),
)
def test_any_value_is_refused_or_settles(key, value):
    try:
        cleaned = clean(**{key: value})
    except Refusal:
        return
    assert clean(**cleaned) == cleaned


@pytest.mark.parametrize(
    ("typed", "blamed"),
    [
        ({"ip_address": "192.168.1.256"}, "ip_address"),
        ({"ip_address": "127.0.0.2"}, "ip_address"),
        ({"ip_address": "192.168.2.50"}, "ip_address"),
        ({"ip_address": "192.168.1.1"}, "ip_address"),
        ({"ip_address": "192.168.1.0"}, "ip_address"),
        ({"ip_address": "192.168.1.255"}, "ip_address"),
        ({"ip_netmask": "255.0.255.0"}, "ip_netmask"),
        ({"ip_gateway": ""}, "ip_gateway"),
        ({"ip_dns": "dns.test"}, "ip_dns"),
        ({"stream_port": 80}, "stream_port"),
        ({"read_token": "short"}, "read_token"),
        ({"read_token": "blåbærsyltetøy-på-brød"}, "read_token"),
    ],
)
def test_slip_beside_a_sound_fixed_address_is_blamed_on_its_setting(typed, blamed):
    sound = {"ip_address": "192.168.1.50", "ip_gateway": "192.168.1.1"}
    assert clean(**sound) == sound
    with pytest.raises(Refusal) as refusal:
        clean(**sound | typed)
    assert refusal.value.args[2] == blamed
