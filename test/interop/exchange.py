"""The Python side of the exchange. Input and output are lines of a name, a tab and hex digits.

write LIBRARY   prints every fixture
read LIBRARY    reads each line as the fixture of that name, and prints what it read, written again
"""
import sys
from datetime import datetime, timezone
from functools import partial

import msgpack
import numpy as np
import srsly


def msgpack_fixtures():
    new = msgpack.packb, partial(msgpack.unpackb, strict_map_key=False)
    old = partial(msgpack.packb, use_bin_type=False), partial(msgpack.unpackb, raw=True)
    dated = partial(msgpack.packb, datetime=True), partial(msgpack.unpackb, timestamp=3)
    single = partial(msgpack.packb, use_single_float=True), msgpack.unpackb
    return {
        "plain data": ({"name": "é😀", "tags": [None, True, 1.5], "blob": b"\x00\xff"}, *new),
        "integer limits": ([-(2**63), 2**53 - 1, 2**53 + 1, 2**64 - 1], *new),
        "whole floats": ([2.0, -0.0, float("inf")], *new),
        "single floats": ([1.5], *single),
        "keys that are not strings": ({1: "a", b"k": "b", None: "c"}, *new),
        "a record": ({"user_name": "ada", "login_count": 2}, *new),
        "ExtType": ([msgpack.ExtType(0, b""), msgpack.ExtType(42, b"abcd"), msgpack.ExtType(127, b"abc")], *new),
        "ExtType holding MessagePack": (msgpack.ExtType(5, msgpack.packb([1, 2])), *new),
        "Timestamps": (
            [msgpack.Timestamp(*parts) for parts in [(1, 0), (2**34 - 1, 999_999_999), (-1, 1), (2**63 - 1, 0)]],
            *new,
        ),
        "datetime with milliseconds": (datetime(2024, 2, 29, 10, 0, 0, 123_000, timezone.utc), *dated),
        "datetime with microseconds": (datetime(2024, 2, 29, 10, 0, 0, 123_456, timezone.utc), *dated),
        "old spec text": (["é", "a" * 31, "a" * 32, "a" * 255], *old),
        "old spec bytes": ([b"abc", b"\xff" * 32], *old),
        "old spec plain data": ({"text": "é", "blob": b"\xff\x00"}, *old),
    }


def numpy_fixtures():
    values = {
        "a vector": np.array([1.5, -2], "<f4"),
        "a matrix": np.arange(6, dtype="<i4").reshape(2, 3),
        "a transposed matrix": np.arange(6, dtype="<i4").reshape(2, 3).T,
        "no dimensions": np.array(7, "<i2"),
        "no elements": np.zeros((0, 3), "<f8"),
        "booleans": np.array([True, False]),
        "byte strings": np.array([b"ab", b"c"]),
        "text": np.array(["é", "a😀"], ">U2"),
        "a structured array": np.array([(1, 2.5)], [("id", "<i2"), ("score", "<f4")]),
        "scalar bool": np.bool_(True),
        "scalar int8": np.int8(-5),
        "scalar uint64": np.uint64(2**64 - 1),
        "scalar float16": np.float16(0.5),
        "scalar float32": np.float32(0.1),
        "scalar complex64": np.complex64(1 - 2j),
        "Python complex": [1 + 2j, -2.5j, 2j, complex(1e16, 1e-5), complex(0.0001, -0.0), complex("inf+nanj"), complex(-0.0, 1e15)],
        "a model": {"name": "tiny", "layers": [{"weights": np.eye(2, dtype="<f4"), "bias": np.float32(1)}], "ids": {7: np.int8(1)}},
    }
    for code in ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"]:
        limits = np.iinfo(code)
        for order in "<>":
            array = np.array([limits.min, 1, limits.max], order + code)
            values[f"limits of {array.dtype.str}"] = array
    for order in "<>":
        for code in ["f2", "f4", "f8"]:
            limits = np.finfo(code)
            values[f"limits of {order}{code}"] = np.array([limits.smallest_subnormal, -0.0, limits.max, -np.inf, np.nan], order + code)
        for code in ["c8", "c16"]:
            values[f"complex {order}{code}"] = np.array([1 + 2j, -3j], order + code)
    fixtures = {name: (value, srsly.msgpack_dumps, srsly.msgpack_loads) for name, value in values.items()}
    # srsly cannot write a contiguous array of datetimes, so it is given a strided one.
    datetimes = np.array(["1970-01-01T00:00:01", "NaT"], "<M8[ms]")
    fixtures["datetimes"] = (datetimes, lambda array: srsly.msgpack_dumps(array.repeat(2)[::2]), srsly.msgpack_loads)
    old = partial(srsly.msgpack.packb, use_bin_type=False), partial(srsly.msgpack.unpackb, raw=True)
    fixtures["old spec"] = (np.array([1, 255], "<u2"), *old)
    return fixtures


def main(command, library):
    fixtures = {"python": msgpack_fixtures, "numpy": numpy_fixtures}[library]()
    if command == "write":
        for name, (value, pack, _) in fixtures.items():
            print(name, pack(value).hex(), sep="\t")
        return
    for line in sys.stdin:
        name, digits = line.rstrip("\n").split("\t")
        _, pack, unpack = fixtures[name]
        print(name, pack(unpack(bytes.fromhex(digits))).hex(), sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
