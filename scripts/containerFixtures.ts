/** Packs a small simulated recording with the system's tar, zip, gzip, bzip2, xz and zstd, for the tests. */
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { simulate } from '../src/simulator/simulate';
import { SMALL_FEED } from '../src/testing/schedules';

const work = mkdtempSync(join(tmpdir(), 'containers-'));
for (const folder of ['feed', 'gtfs']) mkdirSync(join(work, folder));
for (const { name, bytes } of simulate({ seed: 1, duration: 180, headway: 1800, lookahead: 0 }).snapshots())
  writeFileSync(join(work, 'feed', name), bytes);
for (const [name, text] of Object.entries(SMALL_FEED)) writeFileSync(join(work, 'gtfs', name), text!);

execSync(
  `set -e
  rm -f "$OUT"/*
  pack() { tar --sort=name --owner=0 --group=0 --numeric-owner "$@"; }
  each() { rm -rf each; cp -r "$1" each; shift; "$@" each/*; }
  long=$(printf 'déjà-vu-%.0s' $(seq 12))
  zip -qrX "$OUT/plain.zip" feed
  zip -qrX -fz "$OUT/zip64.zip" feed
  zip -qrX - feed | cat > "$OUT/streamed.zip"
  zip -qrX -Z bzip2 "$OUT/bzip2-method.zip" feed
  zip -qrX -P secret "$OUT/password.zip" feed
  pack -c --format=v7 feed | gzip > "$OUT/v7.tar.gz"
  pack -c --format=ustar --transform "s,^,$long/," feed | bzip2 > "$OUT/ustar.tar.bz2"
  pack -c --format=pax --transform "s,^,$long$long/," feed | xz > "$OUT/pax.tar.xz"
  pack -c --format=gnu --transform "s,^,$long$long/," feed | zstd > "$OUT/gnu.tar.zst"
  pack -c feed | split -b 5000 - part
  for tool in gzip bzip2 xz zstd; do
    for part in part*; do $tool -c < $part; done > "$OUT/parts.$tool"
    [ $tool = zstd ] && each feed zstd -q --rm || each feed $tool
    zip -qrX -0 "$OUT/each-$tool.zip" each
  done
  each feed xz; pack -c each | xz > inner; zip -qX middle.zip inner; bzip2 -c middle.zip | xz | xz > "$OUT/mixed"
  each gtfs bzip2; pack -c each | xz > "$OUT/schedule.tar.xz"
  plain() { gunzip < "$OUT/v7.tar.gz"; }
  noise() { tail -c +11 "$OUT/v7.tar.gz"; }
  far() { noise; head -c 70000000 /dev/zero; noise; }
  far | xz --lzma2=preset=1,dict=256MiB > "$OUT/far.xz"
  far | zstd --long --no-check > "$OUT/far.zst"
  plain | xz --check=sha256 > "$OUT/sha256.xz"
  plain | xz --check=crc32 -T2 --block-size=30000 --lzma2=lc=0,lp=4,pb=4 > "$OUT/blocks.xz"
  noise | xz --check=none > "$OUT/stored.xz"
  (for lap in $(seq 500); do noise; done; plain) | xz --lzma2=dict=12KiB > "$OUT/small-dictionary.xz"
  echo text | xz --delta --lzma2 > "$OUT/delta.xz"
  # Parts take 64 kB at least. Litter puts a snapshot across each boundary.
  set -- feed/*
  head -c 42000 /dev/zero > ._a; head -c 52000 /dev/zero > ._b
  for form in "" -fz; do zip -q0X $form -s 64k split$form.zip $1 $2 $3 ._a $4 $5 ._b $6 $7; done
  pack -c split*.z* | xz > "$OUT/split.tar.xz"`,
  { cwd: work, env: { ...process.env, OUT: resolve('src/testing/containers') }, stdio: 'inherit' },
);
rmSync(work, { recursive: true });
