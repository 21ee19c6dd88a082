"""Hosts that are network namespaces on a bridge. All of it lies in a namespace of its own, which has no way out."""

import contextlib
import fcntl
import os
import select
import struct
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

# These addresses are reserved for examples.
SUBNET = "192.0.2"
MTU = 65000
ISOLATED = "CONELIFT_HOSTS_ISOLATED"
TUNSETIFF, IFF_TAP, IFF_NO_PI = 0x400454CA, 0x2, 0x1000

# What mpirun takes for ssh.
AGENT = """#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname host-${host##*.}; $*"
"""


def isolate() -> None:
    """Starts this program again with no network but its own, and with its own list of namespaces."""
    if os.geteuid() != 0:
        raise SystemExit("making hosts needs root")
    if ISOLATED not in os.environ:
        os.execvpe("unshare", ["unshare", "--net", "--mount", sys.executable, *sys.argv], {**os.environ, ISOLATED: "1"})
    Path("/run/netns").mkdir(exist_ok=True)
    subprocess.run(["mount", "-t", "tmpfs", "hosts", "/run/netns"], check=True)
    ip("link set lo up")


def ip(words: str) -> None:
    subprocess.run(["ip", *words.split()], check=True)


def tap(name: str) -> int:
    device = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH", name.encode(), IFF_TAP | IFF_NO_PI))
    return device


def relay(ends: dict[int, int], delay: float, ended: threading.Event) -> None:
    """Hands each frame to the other end of its cable after the delay. Not every kernel has netem."""
    frames: deque[tuple[float, int, bytes]] = deque()
    while not ended.is_set():
        wait = max(frames[0][0] - time.monotonic(), 0) if frames else 0.1
        for end in select.select(list(ends), [], [], wait)[0]:
            frames.append((time.monotonic() + delay, ends[end], os.read(end, MTU + 100)))
        while frames and frames[0][0] <= time.monotonic():
            with contextlib.suppress(OSError):
                os.write(*frames.popleft()[1:])


@contextlib.contextmanager
def hosts(count: int, delay: float, folder: Path) -> Iterator[list[str]]:
    """Gives the flags by which mpirun reaches them. A frame takes `delay` seconds from one host to another."""
    names, ends = [f"{SUBNET}.{number + 1}" for number in range(count)], dict[int, int]()
    ip(f"link add name bridge0 mtu {MTU} type bridge")
    ip(f"address add {SUBNET}.254/24 dev bridge0")
    ip("link set bridge0 up")
    for number, name in enumerate(names):
        port, card = f"port{number}", f"card{number}"
        if delay:
            first, second = tap(port), tap(card)
            ends |= {first: second, second: first}
        else:
            ip(f"link add name {port} type veth peer name {card}")
        ip(f"netns add {name}")
        ip(f"link set {port} mtu {MTU} master bridge0 up")
        ip(f"link set {card} mtu {MTU} netns {name}")
        for words in (f"address add {name}/24 dev {card}", f"link set {card} up", "link set lo up"):
            ip(f"-n {name} {words}")
    ended, agent = threading.Event(), folder / "agent"
    cables = threading.Thread(target=relay, args=(ends, delay / 2, ended))
    cables.start()
    agent.write_text(AGENT)
    agent.chmod(0o755)
    settings = {
        "plm_rsh_agent": str(agent),
        "plm_rsh_no_tree_spawn": "1",
        "btl": "self,tcp",
        "btl_tcp_if_include": f"{SUBNET}.0/24",
        "oob_tcp_if_include": f"{SUBNET}.0/24",
    }
    try:
        yield ["--host", ",".join(names), *(word for item in settings.items() for word in ("--mca", *item))]
    finally:
        ended.set()
        cables.join()
        for number, name in enumerate(names):
            ip(f"link delete port{number}")
            ip(f"netns delete {name}")
        for end in ends:
            os.close(end)
        ip("link delete bridge0")
