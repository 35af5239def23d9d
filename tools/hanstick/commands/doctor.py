"""`hanstick doctor`: what only a real stick can tell. It shows no secret, so it can be shared."""

import argparse
from typing import Any

from hanstick import Problem
from hanstick.link import Names, names
from hanstick.usb import Usb, find_port

_KEY = "The meter's data is ciphered. Enter the {} from the grid company in the portal."
_ADVICE = {
    "silent": "No bytes arrive. Ask the grid company to enable the port, then check the wiring.",
    "noise": "Bytes arrive but no frames. Keep the line setting on Automatic and check the wiring.",
    "bad_checksums": "Frames arrive damaged. Check the cable and the front end's voltages.",
    "incomplete": "Parts of each message are missing. Try a shorter cable.",
    "no_key": _KEY.format("key"),
    "wrong_key": _KEY.format("right key"),
    "no_auth_key": _KEY.format("authentication key"),
    "wrong_auth_key": _KEY.format("right authentication key"),
}
_STARTS = {
    "panic": "panic: a crash in MicroPython or a driver. The USB console shows where",
    "out_of_memory": "out_of_memory: the network had no memory for a minute",
}
_UNKNOWN = "The frames are intact but not understood. Report it with the portal's capture."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="the stick's serial port, if there are several")


def run(args: argparse.Namespace) -> int:
    with Usb(find_port(args.port), settle=4) as usb:
        print("Listening to the meter; this can take half a minute. The stick restarts afterwards.")
        board = usb.call("identify")
        print(f"MicroPython   {'.'.join(map(str, board['micropython']))} on {board['machine']}")
        found = usb.call("examine")
        if found and "outdated" not in found:
            _explain_faults(usb, found, board["boot"])
    if not found:
        raise Problem("hanstick is not running on this board. Install it with `hanstick flash`.")
    if "outdated" in found:
        raise Problem("the stick runs an earlier hanstick. Update it with `hanstick flash` first.")
    for title, text in _lines(found):
        print(f"{title:14}{text}")
    if found["meter"] != "ok":
        raise Problem(_ADVICE.get(found["meter"], _UNKNOWN))
    return 0


def _explain_faults(usb: Usb, found: dict[str, Any], boot: dict[str, Any]) -> None:
    """Put the source's names into past faults, with the map of the slot that each came from."""
    running = boot.get("slot", "a")
    failed = "b" if running == "a" else "a"
    if "rolled_back" in boot:
        found["update_fault"] = "rolled back: " + _names(usb, failed).explain(boot["rolled_back"])
    if "software_fault" in found:
        # The crash that ended a trial is also the first that the version before it reports.
        same = found["software_fault"] == boot.get("rolled_back")
        slot = failed if same else running
        found["software_fault"] = _names(usb, slot).explain(found["software_fault"])


def _names(usb: Usb, slot: str) -> Names:
    data = usb.read(f"/{slot}/{names.FILE}")
    return Names.of({names.FILE: data} if data else {})


def _lines(found: dict[str, Any]) -> list[tuple[str, str]]:
    def kilobytes(key: str) -> str:
        return f"{found[key] / 1000:.0f} kB"

    errors = [f"{n} {key[7:]}" for key, n in found.items() if key.startswith("errors_")]
    faults = [f"{key[:-6]}: {cause}" for key, cause in found.items() if key.endswith("_fault")]
    decode = (
        f"{found['decode_us'] / 1000:.1f} ms a message" if "decode_us" in found else "not measured"
    )
    cause = found["reset_cause"]
    wifi = f"{found['address']}, {found['signal']} dBm" if found["address"] else "not connected"
    return [
        ("hanstick", f"{found['version']} for {found['board']}"),
        ("Started", f"{found['uptime']} s ago, by {_STARTS.get(cause, cause)}"),
        ("Python heap", f"{kilobytes('used_heap')} used, {kilobytes('free_heap')} free"),
        (
            "System heap",
            f"{kilobytes('system_heap')} free, at most {kilobytes('system_largest')} in one piece; "
            f"never less than {kilobytes('system_heap_least')}",
        ),
        ("Meter port", f"{found['meter']} at {found['line']}, {found['received']} bytes"),
        ("Messages", f"{found['messages']} from {found['meter_type'] or 'an unnamed meter'}"),
        ("Dropped", ", ".join([*errors, f"{found['overruns']} overruns"])),
        ("Decode time", f"{decode} at {found['mhz']} MHz"),
        ("WiFi", f"{wifi} {found['wifi_cause']}".strip()),
        ("Broker", found["broker"] + ("" if found["tls_fits"] else "; no room for TLS")),
        ("Past faults", "; ".join(faults) or "none"),
    ]
