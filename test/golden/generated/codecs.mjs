// Written by classpack generate. Do not edit it: run that command again.
/* eslint-disable */
// @ts-nocheck
import * as runtime from "classpack/runtime";
import * as models from "./models.mjs";

const codecs = runtime.createCodecs({
  version: "1.0.0",
  file: "codecs.mjs",
  models,
  kinds: { array: runtime.array, bigint: runtime.bigint, boolean: runtime.boolean, bytes: runtime.bytes, date: runtime.date, int32: runtime.int32, nullable: runtime.nullable, number: runtime.number, optional: runtime.optional, string: runtime.string },
  resolvers: [runtime.enums, runtime.classUnions, runtime.simpleClasses(['14q98f9feeqyu', '193q2p9twoomh', '1yyxwhtqnpj5v'], { ...runtime.stringKeys, ...runtime.initializers, ...runtime.hooks, ...runtime.limits }), runtime.versionedClasses, runtime.plainData],
  formatters: runtime.formatters,
  instancesIn: runtime.instancesIn,
  code: [
    {
      type: "Line",
      fingerprint: 'gb4rue8vb712',
      serialize(subject) {
        const putText = runtime.putText;
        const k1 = runtime.hurried(subject.layout.slots[0].plan, 'serialize');
        const k2 = subject.layout.slots[1];
        const k3 = subject.layout.features.checkNilIsSafe;
        const k4 = subject.layout;
        const putInt32 = runtime.putInt32;
        const putWideInteger = runtime.putWideInteger;
        const k7 = runtime.hurried(subject.layout.slots[1].member.formatter, 'serialize');
        const k8 = subject.layout.slots[1].member.access;
        const k9 = subject.admit;
        const writeFailed = runtime.writeFailed;
        const k11 = subject.layout.written;
        const ASK_AGAIN = runtime.ASK_AGAIN;
        let admitted = ASK_AGAIN;
        return (function serialize(w, o, c) {
          if (o?.constructor !== admitted) admitted = k9(o, c);
          if (w.depth < w.maxDepth) w.depth++; else w.enter();
          let p, b, d, v, t, i = 0;
          if (w.position + 46 > w.bytes.length) w.reserve(46); p = w.position; b = w.bytes; d = w.view;
          b[p + 0] = 146; p += 1;
          try {
            i = 0; v = o["sku"];
            if (typeof v === 'string' && (t = putText(v, b, d, p, 9)) > 0) p = t;
            else { w.position = p; k1.serialize(w, v, c); p = w.reserve(9); b = w.bytes; d = w.view; }
            i = 1; v = k8.get(o);
            if (typeof v === 'number' && (v | 0) === v && v >= 0 && !Object.is(v, -0)) {
              if ((v + 32) >>> 0 < 160) b[p++] = v; else p = putInt32(v | 0, d, p);
            }
            else if (typeof v === 'number' && Math.floor(v) === v && v !== 0 && v >= 0 && v <= 9007199254740991) p = putWideInteger(v, d, p);
            else { if (v === null || v === undefined) { if (!k2.takesNil) k3(k4, k2, o); } w.position = p; k7.serialize(w, v, c); p = w.reserve(0); b = w.bytes; d = w.view; }
          } catch (error) { throw writeFailed(error, k4, k11[i], o); }
          w.position = p;
          w.depth--;
        });
      },
      deserialize(subject) {
        const k0 = subject.layout.contract;
        const k1 = [".sku", "[1]"];
        const k2 = subject.layout.contract.class;
        const k3 = subject.layout;
        const readNil = runtime.readNil;
        const k5 = subject.layout.slots[0];
        const k6 = runtime.hurried(subject.layout.slots[0].plan, 'deserialize');
        const settleAbsent = runtime.settleAbsent;
        const k8 = subject.layout.slots[1];
        const k9 = subject.layout.slots[1].member.access;
        const k10 = runtime.hurried(subject.layout.slots[1].member.formatter, 'deserialize');
        const k11 = subject.layout.features.passSurplus;
        const within = runtime.within;
        return (function deserialize(r, c) {
          if (r.depth < r.maxDepth) r.depth++; else r.enter();
          const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t, n, o, i = -1;
          if ((b[p] & 0xf0) === 144) n = b[p++] & 0x0f; else { r.position = p; n = r.readHeader('array', k0.name); p = r.position; }
          try {
            o = new k2();
            i = 0; if (n > 0) { h = b[p];
              if (h !== 0xc0) { if ((t = h ^ 0xa0) < 32 || h === 0xd9 && p + 2 <= e && (t = b[p + 1]) >= 0) { const v = r.textAt(p, p + (h === 0xd9 ? 2 : 1), t); p += (h === 0xd9 ? 2 : 1) + t; o["sku"] = v; }
                else { r.position = p; const v = k6.deserialize(r, c); p = r.position; o["sku"] = v; } } else { r.position = p; readNil(k3, k5, o, r, c); p = r.position; } } else { if (o["sku"] === undefined) settleAbsent(k3, k5, o); }
            i = 1; if (n > 1) { h = b[p];
              if (h !== 0xc0) { if (h < 0x80) { const v = h; p += 1; k9.set(o, v); }
                else if (h === 205 && p + 3 <= e) { const v = d.getUint16(p + 1); p += 3; k9.set(o, v); }
                else if (h === 204 && p + 2 <= e) { const v = b[p + 1]; p += 2; k9.set(o, v); }
                else if (h === 206 && p + 5 <= e && b[p + 1] < 0x80) { const v = d.getInt32(p + 1); p += 5; k9.set(o, v); }
                else if (h === 207 && p + 9 <= e && d.getUint32(p + 1) < 0x200000) { const v = d.getInt32(p + 1) * 0x100000000 + d.getUint32(p + 5); p += 9; k9.set(o, v); }
                else { r.position = p; const v = k10.deserialize(r, c); p = r.position; k9.set(o, v); } } else { r.position = p; readNil(k3, k8, o, r, c); p = r.position; } } else {  }
            if (n > 2) { r.position = p; i = -1; k11(k3, n, o, r, c); p = r.position; }
          } catch (error) { if (r.position < p) r.position = p; throw within(error, k1[i] ?? ''); }
          r.position = p; r.depth--;
          return o;
        });
      },
    },
    {
      type: "array(Line)",
      fingerprint: 'swa2sgiyffdc',
      serialize(subject) {
        const isArray = runtime.isArray;
        const wrongValue = runtime.wrongValue;
        const k2 = runtime.hurried(subject.element, 'serialize');
        const within = runtime.within;
        return (function serialize(w, o, c) {
          if (!isArray(o)) throw wrongValue('array', o); const n = o.length;
          if (w.depth < w.maxDepth) w.depth++; else w.enter();
          let p, b, d, v, t, i = 0;
          if (w.position + 1 > w.bytes.length) w.reserve(1); p = w.position; b = w.bytes; d = w.view;
          if (n < 16) b[p++] = 144 | n; else { w.writeArrayHeader(n); p = w.position; b = w.bytes; d = w.view; }
          try { for (; i < n; i++) {  v = o[i];
              { w.position = p; k2.serialize(w, v, c); p = w.position; b = w.bytes; d = w.view; } } } catch (error) { throw within(error, `[${i}]`, o); }
          w.position = p; w.depth--;
        });
      },
      deserialize(subject) {
        const k0 = runtime.hurried(subject.element, 'deserialize');
        const within = runtime.within;
        return (function deserialize(r, c) {
          if (r.depth < r.maxDepth) r.depth++; else r.enter();
          let n = r.bytes[r.position] ^ 0x90;
          if (n < 16 && n <= r.itemsLeft && n < r.end - r.position) { r.position++; r.itemsLeft -= n; } else n = r.readArrayHeader(); const o = n === 0 ? [] : new Array(n);
          const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t, i = 0;
          try { for (; i < n; i++) { h = b[p];
              { r.position = p; const v = k0.deserialize(r, c); p = r.position; o[i] = v; } } } catch (error) { if (r.position < p) r.position = p; throw within(error, `[${i}]`); }
          r.position = p; r.depth--;
          return o;
        });
      },
    },
    {
      type: "Card",
      fingerprint: 'iagg9h1u3vp4o',
      serialize(subject) {
        const k0 = runtime.hurried(subject.layout.slots[0].formatter, 'serialize');
        const k1 = subject.admit;
        const writeFailed = runtime.writeFailed;
        const k3 = subject.layout;
        const k4 = [subject.layout.slots[0]];
        const ASK_AGAIN = runtime.ASK_AGAIN;
        let admitted = ASK_AGAIN;
        return (function serialize(w, o, c) {
          if (o?.constructor !== admitted) admitted = k1(o, c);
          if (w.depth < w.maxDepth) w.depth++; else w.enter();
          let p, b, d, v, t, i = 0;
          if (w.position + 11 > w.bytes.length) w.reserve(11); p = w.position; b = w.bytes; d = w.view;
          b[p + 0] = 129; p += 1;
          try {
            i = 0; v = o["last4"]; d.setInt32(p + 0, 1935764645, true); d.setInt32(p + 2, 880046945, true); p += 6;
            { w.position = p; k0.serialize(w, v, c); p = w.position; b = w.bytes; d = w.view; }
          } catch (error) { throw writeFailed(error, k3, k4[i], o); }
          w.position = p;
          w.depth--;
        });
      },
      deserialize(subject) {
        const k0 = subject.layout.contract;
        const k1 = [".last4"];
        const k2 = subject.layout.contract.class;
        const givenTwice = runtime.givenTwice;
        const readNil = runtime.readNil;
        const k5 = subject.layout;
        const k6 = subject.layout.slots[0];
        const k7 = runtime.hurried(subject.layout.slots[0].formatter, 'deserialize');
        const settleAbsent = runtime.settleAbsent;
        const k9 = Object.assign(new Int16Array(256).fill(-1), { 56: 0 });
        const roughHash = runtime.roughHash;
        const findSlot = runtime.findSlot;
        const within = runtime.within;
        return (function deserialize(r, c) {
          if (r.depth < r.maxDepth) r.depth++; else r.enter();
          const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t, n, o, i = -1, start = p;
          if ((b[p] & 0xf0) === 128) n = b[p++] & 0x0f; else { r.position = p; n = r.readHeader('map', k0.name); p = r.position; }
          try {
            o = new k2();
            let found, guessedAt = -1, expected = 0, next = 0, seen0 = 0;
            entries: while (n > 0) {
              switch (next) {
                case 0: if (p + 6 <= e && d.getInt32(p + 0, true) === 1935764645 && d.getInt32(p + 2, true) === 880046945) p += 6; else { next = 0; break; }
                case 1: i = 0;
                if (seen0 & 1) throw givenTwice(p);
                seen0 |= 1;
                h = b[p];
                if (h !== 0xc0) { { r.position = p; const v = k7.deserialize(r, c); p = r.position; o["last4"] = v; } } else { r.position = p; readNil(k5, k6, o, r, c); p = r.position; }
                if (--n === 0) break entries;
                default: next = 0;
              }
              if (guessedAt !== p) {
                guessedAt = p; expected = next;
                if ((next = k9[roughHash(b, p)]) >= 0) continue;
              }
              i = -1; next = expected;
              { r.position = p; found = findSlot(k5, start, o, r, c, undefined); p = r.position; }
              if (found === undefined) n--; else next = found.index * 2 + 1;
            }
            if (!(seen0 & 1)) { i = 0; if (o["last4"] === undefined) settleAbsent(k5, k6, o); }
          } catch (error) { if (r.position < p) r.position = p; throw within(error, k1[i] ?? ''); }
          r.position = p; r.depth--;
          return o;
        });
      },
    },
    {
      type: "union",
      fingerprint: '1deu883r9km4c',
      serialize(subject) {
        const k0 = subject.cases[0].class;
        const k1 = subject.cases[0].declaration;
        const k2 = runtime.hurried(subject.cases[0].formatter, 'serialize');
        const k3 = subject.plain;
        return (function serialize(w, o, c) {
          const k = o?.constructor; let p, b, d;
          if (k === k0 && !k1.isRetired) {
            if (w.depth < w.maxDepth) w.depth++; else w.enter(); if (w.position + 2 > w.bytes.length) w.reserve(2); p = w.position; b = w.bytes; d = w.view; b[p + 0] = 146; b[p + 1] = 1; p += 2; w.position = p;
            k2.serialize(w, o, c); w.depth--; return;
          }
          k3.serialize(w, o, c);
        });
      },
      deserialize(subject) {
        const k0 = subject.cases[0].declaration;
        const k1 = runtime.hurried(subject.cases[0].formatter, 'deserialize');
        const k2 = subject.plain;
        return (function deserialize(r, c) {
          const b = r.bytes, d = r.view, e = r.end, p = r.position;
          if (p + 2 <= e && b[p + 0] === 146 && b[p + 1] === 1 && !k0.isRetired) {
            if (r.depth < r.maxDepth) r.depth++; else r.enter(); r.position = p + 2;
            const o = k1.deserialize(r, c); r.depth--; return o;
          }
          return k2.deserialize(r, c);
        });
      },
    },
    {
      type: "object",
      fingerprint: '1qvi2ecy3wjtw',
      serialize(subject) {
        const putText = runtime.putText;
        const k1 = runtime.hurried(subject.layout.slots[0].plan, 'serialize');
        const k2 = subject.admit;
        const writeFailed = runtime.writeFailed;
        const k4 = subject.layout;
        const k5 = [subject.layout.slots[0]];
        const ASK_AGAIN = runtime.ASK_AGAIN;
        let admitted = ASK_AGAIN;
        return (function serialize(w, o, c) {
          if (o?.constructor !== admitted) admitted = k2(o, c);
          if (w.depth < w.maxDepth) w.depth++; else w.enter();
          let p, b, d, v, t, i = 0;
          if (w.position + 42 > w.bytes.length) w.reserve(42); p = w.position; b = w.bytes; d = w.view;
          b[p + 0] = 129; p += 1;
          try {
            i = 0; v = o["city"]; d.setInt32(p + 0, 1953063844, true); d.setInt32(p + 1, 2037672291, true); p += 5;
            if (typeof v === 'string' && (t = putText(v, b, d, p, 0)) > 0) p = t;
            else { w.position = p; k1.serialize(w, v, c); p = w.reserve(0); b = w.bytes; d = w.view; }
          } catch (error) { throw writeFailed(error, k4, k5[i], o); }
          w.position = p;
          w.depth--;
        });
      },
      deserialize(subject) {
        const k0 = subject.layout.contract;
        const k1 = [".city"];
        const givenTwice = runtime.givenTwice;
        const readNil = runtime.readNil;
        const k4 = subject.layout;
        const k5 = subject.layout.slots[0];
        const k6 = runtime.hurried(subject.layout.slots[0].plan, 'deserialize');
        const settleAbsent = runtime.settleAbsent;
        const k8 = Object.assign(new Int16Array(256).fill(-1), { 117: 0 });
        const roughHash = runtime.roughHash;
        const findSlot = runtime.findSlot;
        const within = runtime.within;
        return (function deserialize(r, c) {
          if (r.depth < r.maxDepth) r.depth++; else r.enter();
          const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t, n, o, i = -1, start = p;
          if ((b[p] & 0xf0) === 128) n = b[p++] & 0x0f; else { r.position = p; n = r.readHeader('map', k0.name); p = r.position; }
          try {
            o = {};
            let found, guessedAt = -1, expected = 0, next = 0, seen0 = 0;
            entries: while (n > 0) {
              switch (next) {
                case 0: if (p + 5 <= e && d.getInt32(p + 0, true) === 1953063844 && d.getInt32(p + 1, true) === 2037672291) p += 5; else { next = 0; break; }
                case 1: i = 0;
                if (seen0 & 1) throw givenTwice(p);
                seen0 |= 1;
                h = b[p];
                if (h !== 0xc0) { if ((t = h ^ 0xa0) < 32 || h === 0xd9 && p + 2 <= e && (t = b[p + 1]) >= 0) { const v = r.textAt(p, p + (h === 0xd9 ? 2 : 1), t); p += (h === 0xd9 ? 2 : 1) + t; o["city"] = v; }
                  else { r.position = p; const v = k6.deserialize(r, c); p = r.position; o["city"] = v; } } else { r.position = p; readNil(k4, k5, o, r, c); p = r.position; }
                if (--n === 0) break entries;
                default: next = 0;
              }
              if (guessedAt !== p) {
                guessedAt = p; expected = next;
                if ((next = k8[roughHash(b, p)]) >= 0) continue;
              }
              i = -1; next = expected;
              { r.position = p; found = findSlot(k4, start, o, r, c, undefined); p = r.position; }
              if (found === undefined) n--; else next = found.index * 2 + 1;
            }
            if (!(seen0 & 1)) { i = 0; if (o["city"] === undefined) settleAbsent(k4, k5, o); }
          } catch (error) { if (r.position < p) r.position = p; throw within(error, k1[i] ?? ''); }
          r.position = p; r.depth--;
          return o;
        });
      },
    },
    {
      type: "Order",
      fingerprint: '1fiyeh61q0fjrq',
      serialize(subject) {
        const putInt32 = runtime.putInt32;
        const k1 = runtime.hurried(subject.layout.slots[0].plan, 'serialize');
        const k2 = 1;
        const k3 = runtime.hurried(subject.layout.slots[1].plan, 'serialize');
        const k4 = runtime.hurried(subject.layout.slots[2].plan, 'serialize');
        const k5 = runtime.hurried(subject.layout.slots[3].plan, 'serialize');
        const k6 = runtime.hurried(subject.layout.slots[4].plan, 'serialize');
        const k7 = subject.layout.slots[5];
        const k8 = subject.layout.features.checkNilIsSafe;
        const k9 = subject.layout;
        const putScalar = runtime.putScalar;
        const k11 = runtime.hurried(subject.layout.slots[5].plan.children[0], 'serialize');
        const k12 = subject.admit;
        const writeFailed = runtime.writeFailed;
        const k14 = subject.layout.written;
        const ASK_AGAIN = runtime.ASK_AGAIN;
        let admitted = ASK_AGAIN;
        return (function serialize(w, o, c) {
          if (o?.constructor !== admitted) admitted = k12(o, c);
          if (w.depth < w.maxDepth) w.depth++; else w.enter();
          let p, b, d, v, t, i = 0;
          if (w.position + 79 > w.bytes.length) w.reserve(79); p = w.position; b = w.bytes; d = w.view;
          b[p + 0] = 151; p += 1;
          try {
            i = 0; v = o["id"];
            if (typeof v === 'number' && (v | 0) === v && !Object.is(v, -0)) {
              if ((v + 32) >>> 0 < 160) b[p++] = v; else p = putInt32(v | 0, d, p);
            }
            else { w.position = p; k1.serialize(w, v, c); p = w.reserve(65); b = w.bytes; d = w.view; }
            i = 1; v = o["state"];
            if (Object.is(v, 0)) { b[p + 0] = 0; p += 1; }
            else if (v === k2) { b[p + 0] = 1; p += 1; }
            else { w.position = p; k3.serialize(w, v, c); p = w.reserve(33); b = w.bytes; d = w.view; }
            i = 2; v = o["lines"];
            { w.position = p; k4.serialize(w, v, c); if (w.position + 33 > w.bytes.length) w.reserve(33); p = w.position; b = w.bytes; d = w.view; }
            i = 3; v = o["payment"];
            { w.position = p; k5.serialize(w, v, c); if (w.position + 33 > w.bytes.length) w.reserve(33); p = w.position; b = w.bytes; d = w.view; }
            i = 4; v = o["to"];
            { w.position = p; k6.serialize(w, v, c); if (w.position + 33 > w.bytes.length) w.reserve(33); p = w.position; b = w.bytes; d = w.view; }
            b[p++] = 0xc0;
            i = 6; v = o["note"];
            if (v === null || v === undefined) { if (!k7.takesNil) k8(k9, k7, o); b[p++] = 0xc0; } else if (typeof v === 'number' && Math.floor(v) !== v) { b[p] = 0xcb; d.setFloat64(p + 1, v); p += 9; }
            else if ((t = putScalar(v, b, d, p, 0)) > 0) p = t;
            else { w.position = p; k11.serialize(w, v, c); p = w.reserve(0); b = w.bytes; d = w.view; }
          } catch (error) { throw writeFailed(error, k9, k14[i], o); }
          w.position = p;
          w.depth--;
        });
      },
      deserialize(subject) {
        const k0 = subject.layout.contract;
        const k1 = [".id", ".state", ".lines", ".payment", ".to", ".note"];
        const k2 = subject.layout.contract.class;
        const k3 = subject.layout;
        const readNil = runtime.readNil;
        const k5 = subject.layout.slots[0];
        const k6 = runtime.hurried(subject.layout.slots[0].plan, 'deserialize');
        const settleAbsent = runtime.settleAbsent;
        const k8 = subject.layout.slots[1];
        const k9 = 0;
        const k10 = 1;
        const k11 = runtime.hurried(subject.layout.slots[1].plan, 'deserialize');
        const k12 = subject.layout.slots[2];
        const k13 = runtime.hurried(subject.layout.slots[2].plan, 'deserialize');
        const k14 = subject.layout.slots[3];
        const k15 = runtime.hurried(subject.layout.slots[3].plan, 'deserialize');
        const k16 = subject.layout.slots[4];
        const k17 = runtime.hurried(subject.layout.slots[4].plan, 'deserialize');
        const k18 = subject.layout.features.passGap;
        const k19 = subject.layout.slots[5];
        const k20 = runtime.hurried(subject.layout.slots[5].plan.children[0], 'deserialize');
        const k21 = subject.layout.features.passSurplus;
        const within = runtime.within;
        const k23 = subject.creation.finish;
        return (function deserialize(r, c) {
          if (r.depth < r.maxDepth) r.depth++; else r.enter();
          const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t, n, o, i = -1;
          if ((b[p] & 0xf0) === 144) n = b[p++] & 0x0f; else { r.position = p; n = r.readHeader('array', k0.name); p = r.position; }
          try {
            o = new k2();
            i = 0; if (n > 0) { h = b[p];
              if (h !== 0xc0) { if ((t = h << 24 >> 24) >= -32 && p < e) { const v = t; p += 1; o["id"] = v; }
                else if (h === 205 && p + 3 <= e) { const v = d.getUint16(p + 1); p += 3; o["id"] = v; }
                else if (h === 204 && p + 2 <= e) { const v = b[p + 1]; p += 2; o["id"] = v; }
                else if (h === 206 && p + 5 <= e && b[p + 1] < 0x80) { const v = d.getInt32(p + 1); p += 5; o["id"] = v; }
                else if (h === 208 && p + 2 <= e) { const v = d.getInt8(p + 1); p += 2; o["id"] = v; }
                else if (h === 209 && p + 3 <= e) { const v = d.getInt16(p + 1); p += 3; o["id"] = v; }
                else if (h === 210 && p + 5 <= e) { const v = d.getInt32(p + 1); p += 5; o["id"] = v; }
                else { r.position = p; const v = k6.deserialize(r, c); p = r.position; o["id"] = v; } } else { r.position = p; readNil(k3, k5, o, r, c); p = r.position; } } else { if (o["id"] === undefined) settleAbsent(k3, k5, o); }
            i = 1; if (n > 1) { h = b[p];
              if (h !== 0xc0) { if (h === 0) { const v = k9; p += 1; o["state"] = v; }
                else if (h === 1) { const v = k10; p += 1; o["state"] = v; }
                else { r.position = p; const v = k11.deserialize(r, c); p = r.position; o["state"] = v; } } else { r.position = p; readNil(k3, k8, o, r, c); p = r.position; } } else { if (o["state"] === undefined) settleAbsent(k3, k8, o); }
            i = 2; if (n > 2) { h = b[p];
              if (h !== 0xc0) { { r.position = p; const v = k13.deserialize(r, c); p = r.position; o["lines"] = v; } } else { r.position = p; readNil(k3, k12, o, r, c); p = r.position; } } else { if (o["lines"] === undefined) settleAbsent(k3, k12, o); }
            i = 3; if (n > 3) { h = b[p];
              if (h !== 0xc0) { { r.position = p; const v = k15.deserialize(r, c); p = r.position; o["payment"] = v; } } else { r.position = p; readNil(k3, k14, o, r, c); p = r.position; } } else { if (o["payment"] === undefined) settleAbsent(k3, k14, o); }
            i = 4; if (n > 4) { h = b[p];
              if (h !== 0xc0) { { r.position = p; const v = k17.deserialize(r, c); p = r.position; o["to"] = v; } } else { r.position = p; readNil(k3, k16, o, r, c); p = r.position; } } else { if (o["to"] === undefined) settleAbsent(k3, k16, o); }
            i = -1; if (n > 5) { r.position = p; k18(k3, 5, o, r, c); p = r.position; }
            i = 5; if (n > 6) { h = b[p];
              if (h !== 0xc0) { if ((t = h ^ 0xa0) < 32 || h === 0xd9 && p + 2 <= e && (t = b[p + 1]) >= 0) { const v = r.textAt(p, p + (h === 0xd9 ? 2 : 1), t); p += (h === 0xd9 ? 2 : 1) + t; o["note"] = v; }
                else if (h === 203 && p + 9 <= e) { const v = d.getFloat64(p + 1); p += 9; o["note"] = v; }
                else if ((t = h << 24 >> 24) >= -32 && p < e) { const v = t; p += 1; o["note"] = v; }
                else if (h === 205 && p + 3 <= e) { const v = d.getUint16(p + 1); p += 3; o["note"] = v; }
                else if (h === 204 && p + 2 <= e) { const v = b[p + 1]; p += 2; o["note"] = v; }
                else if (h === 206 && p + 5 <= e && b[p + 1] < 0x80) { const v = d.getInt32(p + 1); p += 5; o["note"] = v; }
                else if (h === 208 && p + 2 <= e) { const v = d.getInt8(p + 1); p += 2; o["note"] = v; }
                else if (h === 209 && p + 3 <= e) { const v = d.getInt16(p + 1); p += 3; o["note"] = v; }
                else if (h === 210 && p + 5 <= e) { const v = d.getInt32(p + 1); p += 5; o["note"] = v; }
                else if (h === 207 && p + 9 <= e && d.getUint32(p + 1) < 0x200000) { const v = d.getInt32(p + 1) * 0x100000000 + d.getUint32(p + 5); p += 9; o["note"] = v; }
                else if ((h & 0xfe) === 0xc2) { const v = h === 0xc3; p += 1; o["note"] = v; }
                else { r.position = p; const v = k20.deserialize(r, c); p = r.position; o["note"] = v; } } else p++; } else {  }
            if (n > 7) { r.position = p; i = -1; k21(k3, n, o, r, c); p = r.position; }
          } catch (error) { if (r.position < p) r.position = p; throw within(error, k1[i] ?? ''); }
          r.position = p; r.depth--;
          return k23(o);
        });
      },
    },
  ],
});

export const serialize = codecs.serialize;
export const deserialize = codecs.deserialize;
export const deserializeAsync = codecs.deserializeAsync;
