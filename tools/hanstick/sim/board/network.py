"""`network`, with the driver's stale status codes and its errors."""

from . import counters, heap, system_heap, world
from .system_heap import figures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

STA_IF, AP_IF = 0, 1
_JOIN_MS = 800
_LEAVE_MS = 100
_SCAN_MS = 1600
_name = ["mpy-esp32"]
station: "dict[str, Any]" = {"active": False, "wanted": None, "since": 0, "reason": 0, "busy": 0}
station["fixed"] = None  # address, netmask, gateway and DNS server
access_point: "dict[str, Any]" = {"active": False, "ssid": "ESP_000000", "key": "", "security": 0}
_driver, _link, _beacon = system_heap.Share(), system_heap.Share(), system_heap.Share()


def hostname(name: "str | None" = None) -> str:
    if name is not None:
        if len(name.encode()) > 32:
            raise ValueError
        _name[0] = name
    return _name[0]


def _in_reach() -> "list[tuple[bytes, dict[str, Any]]]":
    networks = world.facts["networks"] if world.facts["router"] else []
    return [(bytes((2, 0, 0, 0, 0, index)), network) for index, network in enumerate(networks)]


def joined() -> "dict[str, Any] | None":
    """The network that the station is on. The driver retries for ever by itself."""
    since = counters.requested()
    network = _join()
    counters.disown(since)
    return network if _link.resize(figures["joined"] if network else 0) else None


def routed() -> bool:
    """Whether packets get anywhere. With a wrong fixed address, the station joins all the same."""
    fixed = station["fixed"]
    return bool(joined()) and (not fixed or fixed[2] == world.facts["neighbours"][0])


def _join() -> "dict[str, Any] | None":
    if not station["wanted"]:
        return None
    ssid, key, bssid = station["wanted"]
    found = [net for mac, net in _in_reach() if net["ssid"] == ssid and bssid in (None, mac)]
    if world.uptime_ms() - station["since"] < _JOIN_MS:
        return None
    if found and found[0]["password"] == key:
        station["reason"] = 0
        return found[0]
    # A wrong password often shows as a handshake timeout, which reads as "still connecting".
    station.update(reason=15 if found else 201, since=world.uptime_ms())
    return None


def _need_memory(found: bool = True) -> None:
    if not found or system_heap.exhausted():
        raise OSError("WiFi Out of Memory")


class WLAN:
    def __init__(self, interface: int = STA_IF) -> None:
        heap.mem_alloc()
        if not _driver.resize(figures["wifi"]):
            raise OSError("WiFi Out of Memory")
        self._state = access_point if interface else station

    def _need_active(self) -> None:
        if not self._state["active"]:
            raise OSError("Wifi Not Started")
        _need_memory()

    def active(self, on: "bool | None" = None) -> bool:
        if on is not None:
            _need_memory(self._state is station or _beacon.resize(figures["access_point"] * on))
            self._state["active"] = on
            if not on:
                self._state["wanted"] = None
        return bool(self._state["active"])

    def config(self, **settings: "Any") -> None:
        self._need_active()
        if set(settings) - {"ssid", "key", "security", "txpower", "pm", "reconnects"}:
            raise TypeError("extra keyword arguments given")
        if settings.get("security") and not 8 <= len(settings["key"]) <= 63:
            raise OSError("Wifi Invalid Password")
        self._state.update(settings)

    def connect(self, ssid: str, key: str = "", *, bssid: "bytes | None" = None) -> None:
        self._need_active()
        if station["wanted"] and not joined():
            raise OSError("Wifi Internal State Error")
        station.update(wanted=(ssid, key, bssid), since=world.uptime_ms())

    def disconnect(self) -> None:
        self._need_active()
        if station["wanted"]:
            station.update(wanted=None, busy=world.uptime_ms() + _LEAVE_MS)

    def isconnected(self) -> bool:
        if self._state is access_point:
            return bool(access_point["active"] and world.facts["phone"])
        return joined() is not None

    def status(self, what: str = "") -> "int | None":
        network = joined()
        if what:
            if not network:
                raise OSError("Wifi Not Connected")
            return int(network["rssi"])
        if self._state is access_point:
            return None
        if network:
            return 1010
        return 201 if station["reason"] == 201 else 1001 if station["wanted"] else 1000

    def ifconfig(self, wanted: "Any" = None) -> "Any":
        if wanted:
            if wanted == "dhcp" and not station["fixed"]:
                raise OSError("Wifi Unknown Error 0x5004")  # DHCP has been started already
            station["fixed"] = None if wanted == "dhcp" else wanted
            return None
        if self._state is station and station["fixed"]:
            return station["fixed"]
        on = self._state["active"] if self._state is access_point else joined()
        address = (
            "0.0.0.0" if not on else "192.168.4.1" if self._state is access_point else "127.0.0.1"
        )
        return address, "255.255.255.0", address, address

    def scan(self) -> "list[tuple[bytes, bytes, int, int, int, bool]]":
        self._need_active()
        if station["wanted"] and not joined() or world.uptime_ms() < station["busy"]:
            return []
        world.busy_until = 0
        world.wait(_SCAN_MS)
        found = [
            (net["ssid"].encode(), mac, 6, net["rssi"], 3 if net["password"] else 0, False)
            for mac, net in _in_reach()
        ]
        return found + [(ssid, bytes(6), 1, -90, 3, False) for ssid in (b"", b"\xe6\xf8\xe5")]
