"""Reads classpack archives of formats 1 and 2, as docs/archive-format.md specifies them.

    python3 read_archive.py FILE...

Prints a line of JSON for each file: its records as read in order and by the index, or why it was refused.
"""
import bisect
import json
import struct
import sys
import zlib
from collections import namedtuple

import msgpack

METADATA, SCHEMA, BLOCK, INDEX, END, DIRECTORY = range(1, 7)
STORED, LZ4, DEFLATE, ZSTD = range(4)
CLOSED, PENDING, APPENDING, CONTINUED = 0x5A, 0x14, 0x2D, 0x63
PREAMBLE_SIZE, HEAD_SIZE, END_SIZE = 17, 66, 85
MOST_UNPACKED = 256 * 2**20

Format = namedtuple("Format", "last_kind last_codec last_states")
FORMATS = {
    1: Format(END, LZ4, (CLOSED, APPENDING)),
    2: Format(DIRECTORY, ZSTD, (CLOSED, APPENDING, PENDING)),
}

HEAD = struct.Struct(">3x8sBBxQxQxIxIxIxIxIxIxI")
Frame = namedtuple("Frame", "id kind codec offset records blocks count schema unpacked_size body")


class Damaged(Exception):
    pass


class Unsupported(Exception):
    """The archive may be sound, but this reader cannot read it."""


def require(condition, fault):
    if not condition:
        raise Damaged(fault)


def decode(data):
    return msgpack.unpackb(data, strict_map_key=False)


def unpack_lz4(body, size):
    output = bytearray()
    at = 0

    def take(count):
        nonlocal at
        require(at + count <= len(body), "an LZ4 block is cut short")
        at += count
        return body[at - count : at]

    def length(short):
        more = 255 if short == 15 else 0
        while more == 255:
            more = take(1)[0]
            short += more
        return short

    while True:
        token = take(1)[0]
        output += take(length(token >> 4))
        if at == len(body):
            return bytes(output)
        distance = int.from_bytes(take(2), "little")
        count = length(token & 15) + 4
        require(1 <= distance <= len(output) and len(output) + count <= size, "an LZ4 match is out of bounds")
        for _ in range(count):
            output.append(output[-distance])


def unpack_stream(unpacker, errors, frame):
    try:
        output = unpacker.decompress(frame.body, frame.unpacked_size + 1)
    except errors as error:
        raise Damaged(str(error)) from error
    require(unpacker.eof, "a block does not end where it says")
    return output


def unpack(frame):
    if frame.codec == STORED:
        return frame.body
    if frame.codec == LZ4:
        return unpack_lz4(frame.body, frame.unpacked_size)
    if frame.codec == DEFLATE:
        return unpack_stream(zlib.decompressobj(), zlib.error, frame)
    try:
        from compression import zstd
    except ImportError:
        raise Unsupported("zstd needs Python 3.14") from None
    return unpack_stream(zstd.ZstdDecompressor(), zstd.ZstdError, frame)


def records_in(frame):
    """The bytes of each record in a block."""
    require(frame.unpacked_size <= MOST_UNPACKED, "a block is too large")
    data = unpack(frame)
    require(len(data) == frame.unpacked_size, "a block has the wrong size")
    values = msgpack.Unpacker(max_buffer_size=MOST_UNPACKED)
    values.feed(data)
    records = []
    for _ in range(frame.count):
        start = values.tell()
        try:
            values.skip()
        except (msgpack.UnpackException, ValueError) as error:
            raise Damaged("a block has too few records") from error
        records.append(data[start : values.tell()])
    require(values.tell() == len(data), "a block has too many records")
    return records


class Archive:
    def __init__(self, data):
        self.data = data
        require(data[:11] == b"\x93\xa9classpack", "this is no archive")
        require(data[12:PREAMBLE_SIZE] == struct.pack(">BI", 0xCE, zlib.crc32(data[:12])), "the preamble is damaged")
        self.version = data[11]
        if self.version not in FORMATS:
            raise Unsupported(f"format {self.version} is too new")
        self.format = FORMATS[self.version]
        self.id = None
        header = self.frame_at(PREAMBLE_SIZE, METADATA)
        self.id = header.id
        self.metadata = decode(header.body)

    def frame_at(self, offset, kind=None):
        head = self.data[offset : offset + HEAD_SIZE]
        require(offset > 0 and len(head) == HEAD_SIZE, "the file is cut short")
        *fields, body_crc, head_crc, size = HEAD.unpack(head)
        require(head[56] == 0xCE and zlib.crc32(head[:56] + head[61:]) == head_crc, "a head is damaged")
        frame = Frame(*fields, self.data[offset + HEAD_SIZE : offset + HEAD_SIZE + size])
        require(len(frame.body) == size and zlib.crc32(frame.body) == body_crc, "a body is damaged")
        require(frame.offset == offset and self.id in (None, frame.id), "a frame is out of place")
        require(METADATA <= frame.kind <= self.format.last_kind and kind in (None, frame.kind), "a kind is wrong")
        require(frame.codec <= (self.format.last_codec if frame.kind == BLOCK else STORED), "a codec is wrong")
        return frame

    def state_after(self, end):
        state = self.data[end.offset + END_SIZE : end.offset + END_SIZE + 1]
        require(state and state[0] in (CONTINUED, *self.format.last_states), "a state is damaged")
        return state[0]

    def frames(self):
        """Every frame in order. The last one is the archive's end."""
        offset, records, blocks = PREAMBLE_SIZE, 0, 0
        while True:
            frame = self.frame_at(offset)
            require((frame.records, frame.blocks) == (records, blocks), "a frame miscounts")
            offset += HEAD_SIZE + len(frame.body)
            records += frame.count
            blocks += frame.kind == BLOCK
            yield frame
            if frame.kind == END:
                state = self.state_after(frame)
                offset += 1
                if state != CONTINUED:
                    return require(state == APPENDING or offset == len(self.data), "data follows the end")

    def read_in_order(self):
        """Each record's bytes, with its schema."""
        schemas = []
        for frame in self.frames():
            if frame.kind == SCHEMA and frame.schema == len(schemas):
                schemas.append(decode(frame.body))
            elif frame.kind == SCHEMA:
                is_copy = self.version > 1 and schemas[frame.schema : frame.schema + 1] == [decode(frame.body)]
                require(is_copy, "a schema is neither new nor a copy")
            elif frame.kind == BLOCK:
                require(frame.schema < len(schemas), "a block has no schema")
                yield from ((record, schemas[frame.schema]) for record in records_in(frame))

    def find_end(self):
        try:
            end = self.frame_at(len(self.data) - END_SIZE - 1, END)
            state = self.state_after(end)
            previous = decode(end.body)[1]
            says_so = previous == 0 or (self.version > 1 and state != PENDING)
            if state != CONTINUED and (says_so or self.state_after(self.frame_at(previous, END)) == CONTINUED):
                return end
        except Damaged:
            pass
        *_, end = self.frames()
        return end

    def index_for(self, number, end):
        offset = decode(end.body)[0]
        if self.version > 1:
            entries = decode(self.frame_at(offset, DIRECTORY).body)[2]
            offset = [at for first, _, at, _ in entries if first <= number][-1]
        while True:
            index = self.frame_at(offset, INDEX)
            previous, _, _, first_records = decode(index.body)
            if first_records and first_records[0] <= number:
                return index
            require(self.version == 1 and previous < offset, "no index lists the record")
            offset = previous

    def read_by_index(self, number, end):
        """One record's bytes, with its schema."""
        index = self.index_for(number, end)
        _, schema_offsets, block_offsets, first_records = decode(index.body)
        at = bisect.bisect_right(first_records, number) - 1
        block = self.frame_at(block_offsets[at], BLOCK)
        expected = (first_records[at], index.blocks - len(block_offsets) + at)
        require((block.records, block.blocks) == expected, "the index is wrong")
        schema = decode(self.frame_at(schema_offsets[block.schema], SCHEMA).body)
        return records_in(block)[number - block.records], schema


def describe(path):
    def show(record, schema):
        return [record.hex(), *schema["roots"]]

    try:
        with open(path, "rb") as file:
            archive = Archive(file.read())
        in_order = [show(*each) for each in archive.read_in_order()]
        end = archive.find_end()
        numbers = range(0, end.records, end.records // 100 + 1)
        by_index = {number: show(*archive.read_by_index(number, end)) for number in numbers}
        return {"format": archive.version, "metadata": list(archive.metadata), "inOrder": in_order, "byIndex": by_index}
    except (Damaged, Unsupported) as error:
        return {"refused": type(error).__name__, "why": str(error)}


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(json.dumps(describe(name)))
