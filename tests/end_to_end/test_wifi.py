import socket

from rig import PASSWORD, START, WIFI, wait_for

ACCESS_POINT = "import network\nresult = network.access_point"
QUESTION = b"\x07captive\x04test\0\0\x01\0\x01"


def test_new_stick_opens_a_wpa2_access_point_that_leads_phones_to_the_portal(make_rig):
    rig = make_rig(settings={"wifi_ssid": ""})
    rig.play(2)
    radio = rig.stick.run(ACCESS_POINT)
    assert (radio["active"], radio["security"], radio["key"]) == (True, 3, PASSWORD)
    log = rig.stick.log  # which another thread fills
    wait_for(lambda: any(radio["ssid"] in line and PASSWORD in line for line in list(log)))
    with socket.socket(type=socket.SOCK_DGRAM) as phone:
        phone.settimeout(10)
        phone.connect(("127.0.0.1", rig.stick.facts["ports"]["53"]))
        for query in b"\0", b"\xff" * 40, b"id\x01\0\0\x01\0\0\0\0\0\0" + QUESTION:
            phone.send(query)
        reply = phone.recv(512)
    assert (reply[:2], reply[6:8], reply[-4:]) == (b"id", b"\0\x01", bytes((192, 168, 4, 1)))
    status, headers, _ = rig.request("GET", "/generate_204", password=None)
    assert (status, headers["Location"]) == (302, "http://192.168.4.1/")


def test_access_point_stays_while_someone_on_it_uses_the_portal(make_rig):
    rig = make_rig(settings={"wifi_ssid": ""}, phone=True)
    rig.api("settings", WIFI)
    for _ in range(10):
        rig.play(60, 5)
        assert rig.api("status")["access_point"]
    assert rig.api("status")["wifi"] == "connected"
    rig.play(130, 5)
    assert not rig.stick.run(ACCESS_POINT)["active"]


def test_wifi_settings_that_fail_fall_back_and_those_that_work_are_kept(make_rig):
    other = {"ssid": "Blåbær 🫐 ", "password": "naboens nett", "rssi": -70}
    home = {"ssid": WIFI["wifi_ssid"], "password": WIFI["wifi_password"]}
    networks = [home | {"rssi": -88}, other, home | {"rssi": -50}]
    rig = make_rig(networks=networks).online()
    assert rig.health()["signal"] == -50  # of two access points, the stronger
    for ssid, password, verdict, kept in (
        ("Blåbær 🫐", "not the one", "wrong_password", "Home"),
        ("Elsewhere", "naboens nett", "not_found", "Home"),
        ("Blåbær 🫐", "naboens nett", "connected", "Blåbær 🫐"),
    ):
        rig.api("settings", {"wifi_ssid": ssid, "wifi_password": password})
        rig.play_until(lambda: rig.value("app.wifi.verdict") != "trying")
        status = rig.online().api("status")
        assert (status["wifi_trial"], status["ssid"], status["wifi"]) == (
            verdict,
            kept,
            "connected",
        )


def test_access_point_comes_while_the_home_network_is_away_and_then_goes(make_rig):
    rig = make_rig().online()
    rig.stick.change(router=False)
    rig.play(100, 5)
    assert not rig.stick.run(ACCESS_POINT)["active"]
    rig.play(60, 5)
    assert rig.stick.run(ACCESS_POINT)["active"]
    assert rig.api("status")["wifi"] == "not_found"
    rig.stick.change(router=True)
    rig.play(200, 5)
    assert not rig.stick.run(ACCESS_POINT)["active"]
    assert rig.stick.run("result = counts['sockets']") == 2


def try_address(rig, **settings):
    """The verdict, and then the address in use and the one that is stored."""
    rig.api("settings", {"ip_gateway": "192.168.1.1"} | settings)
    rig.play_until(lambda: rig.value("app.wifi.verdict") != "trying")
    status = rig.online().api("status")
    return status["wifi_trial"], status["address"], rig.api("settings")["ip_address"]


def test_fixed_address_is_kept_only_if_it_works_and_can_be_given_up(make_rig):
    rig, good = make_rig().online(), "192.168.1.50"
    slips = {
        "no_gateway": {"ip_address": "192.168.2.50", "ip_gateway": "192.168.2.1"},
        "address_taken": {"ip_address": "192.168.1.20"},
        "no_dns": {"ip_address": "192.168.1.51", "ip_dns": "192.168.1.2"},
    }
    for cause, slip in slips.items():
        assert try_address(rig, **slip) == (cause, "127.0.0.1", "")
    assert try_address(rig, ip_address=good) == ("connected", good, good)
    assert try_address(rig, **slips["no_gateway"]) == ("no_gateway", good, good)
    assert try_address(rig, ip_dns="192.168.1.20") == ("connected", good, good)
    rig.power_cycle()
    assert rig.online().api("status")["address"] == good
    assert try_address(rig, ip_address="") == ("connected", "127.0.0.1", "")


def test_power_cut_while_a_fixed_address_is_tried_leaves_the_old_one(make_rig):
    rig = make_rig().online()
    rig.api("settings", {"ip_address": "10.0.0.50", "ip_gateway": "10.0.0.1"})
    rig.play_until(lambda: rig.value("app.wifi.address()") == "10.0.0.50")
    rig.power_cycle()
    assert rig.online().api("status")["address"] == "127.0.0.1"


def test_corrected_time_server_is_asked_at_once(make_rig):
    rig = make_rig(settings={"ntp_host": "mistyped.test"})
    rig.play(3600, 30, b"")
    assert (rig.health()["clock"], rig.health()["clock_fault"]) == ("none", "dns")
    rig.api("settings", {"ntp_host": "pool.ntp.org"})
    rig.play_until(lambda: rig.health()["clock"] == "ntp", 5, data=b"")


def test_in_a_mesh_it_returns_to_the_strong_access_point_and_loses_no_hour(make_rig, broker):
    home = {"ssid": WIFI["wifi_ssid"], "password": WIFI["wifi_password"]}
    far, alike, near = (home | {"rssi": rssi} for rssi in (-85, -80, -60))
    rig = make_rig(networks=[far], start=START - 60).online()
    rig.stick.change(networks=[far, alike, near | {"ssid": "Neighbour"}])
    rig.play(1800, 30)
    assert rig.health()["signal"] == -85
    rig.stick.change(networks=[far, alike, near])
    rig.play(1980, 30)
    assert rig.health()["signal"] == -60 and "wifi_fault" not in rig.health()
    rig.play_until(lambda: not rig.api("status")["unsent_hours"], 120, 2)
    assert "2027-02-25T11:00:00Z" in [hour["start"] for hour in broker.all("hour")]
