import { demand, storage, type EspruinoCore } from './board.js';
import { fileOf, load, store, unseal, write, type Shelf } from './shelf.js';
import { inOwnNames, ownLegend } from './state-forms.js';

declare const E: EspruinoCore;

// Storage never frees a file that was replaced until it is full. It then compacts, which stalls the
// program, and a power cut in that time can empty it. So the whole content is written rarely, to a
// shelf, and each save adds only the values that changed to a file that was set aside for them.

/** The most that is set aside for changes. */
const MOST_BYTES = 4096;

/** With less than this for changes, compacting would be as frequent as saving. */
const LEAST_BYTES = 512;

/** A copy may grow by this much, with the headers of its two files. */
const SPARE_BYTES = 256;

/** Content in Storage that is saved often. */
export interface Journal<T> {
  /** What was last saved, unless nothing was or it is lost. */
  saved?: T;
  /** Whether anything is damaged. If `saved` is there all the same, it may not be the latest. */
  damaged?: boolean;
  /**
   * Saves the content.
   *
   * @param final - Makes sure that damage cannot bring back the content before this one.
   */
  save(content: T, final: boolean): void;
}

/** Visits each plain value in a tree of objects, in the order of its JSON. */
function walk(tree: object, visit: (holder: Record<string, unknown>, key: string) => void): void {
  for (const key in tree) {
    const value: unknown = tree[key as never];
    if (value && typeof value === 'object') walk(value, visit);
    else visit(tree as Record<string, unknown>, key);
  }
}

/** The file for the changes to the copy with this number. */
function changesFile(shelf: Shelf<unknown>, serial: number): string {
  return fileOf(shelf, serial) + '+';
}

/** A line of that file: places among the values, each followed by its new value. */
function lineOf(changes: unknown[]): string {
  const json = JSON.stringify(changes);
  return E.CRC32(json) + json + '\n';
}

/** Applies the lines of `text` to the shelf's content. Returns where they end. */
function replay(shelf: Shelf<object>, text: string): number {
  const values: unknown[] = [];
  let used = 0;
  for (let end; (end = text.indexOf('\n', used)) >= 0; used = end + 1) {
    const changes = unseal(text.slice(used, end));
    if (changes)
      for (let n = 0; n < changes.length; n += 2) values[changes[n] as number] = changes[n + 1];
    else {
      shelf.damaged = true;
      shelf.content = undefined;
    }
  }
  // Flash that was never written reads 255. Anything else here is a line that a power cut tore.
  if (text.charCodeAt(used) < 255) shelf.damaged = true;
  let place = 0;
  walk(shelf.content || {}, (holder, key) => {
    if (values[place] !== undefined) holder[key] = values[place];
    place++;
  });
  return used;
}

/** Writes the whole content, and compacts Storage if it must. Returns the room for changes. */
function rewrite<T>(shelf: Shelf<T>, content: T, beforeStall: () => void): number {
  const copy_bytes = JSON.stringify(content).length + ownLegend().length + SPARE_BYTES;
  const tight = storage().getFree() < 2 * copy_bytes + LEAST_BYTES;
  if (tight) beforeStall();
  storage().erase(changesFile(shelf, shelf.serial + 1));
  store(shelf, content, ownLegend());
  storage().erase(fileOf(shelf, shelf.serial + 1));
  storage().erase(changesFile(shelf, shelf.serial + 1));
  if (tight) storage().compact();
  // The next copy must fit beside this one.
  const room_bytes = storage().getFree() - copy_bytes;
  demand(room_bytes >= LEAST_BYTES, 'Storage needs ' + (LEAST_BYTES - room_bytes) + ' more bytes');
  return Math.min(room_bytes, MOST_BYTES);
}

/**
 * Reads what the files that begin with `label` hold.
 *
 * @param beforeStall - Called before Storage is compacted.
 */
export function openJournal<T extends object>(label: string, beforeStall: () => void): Journal<T> {
  const shelf = load<T>(label);
  const text = (shelf.content && storage().read(changesFile(shelf, shelf.serial))) || '';
  let used = replay(shelf, text);
  let size = shelf.damaged ? 0 : text.length;
  // The values that were last saved, a line each. As text they take a third of the memory.
  let last = '';
  // A checksum of their keys.
  let lastKeys = 0;

  /** What has changed since the last call, unless the content has other keys. */
  const changesTo = (content: object): unknown[] | undefined => {
    const before = last;
    const changes: unknown[] = [];
    last = '';
    let keys = 0;
    let place = 0;
    let at = 0;
    walk(content, (holder, key) => {
      const line = JSON.stringify(holder[key]) + '\n';
      if (before && before.substr(at, line.length) !== line) changes.push(place, holder[key]);
      at = before.indexOf('\n', at) + 1;
      last += line;
      keys = E.CRC32(keys + key);
      place++;
    });
    const sameKeys = keys === lastKeys;
    lastKeys = keys;
    if (sameKeys) return changes;
  };

  let saved = shelf.content;
  const legend = shelf.legend || '';
  shelf.content = shelf.legend = undefined;
  // Under other names the values are another list, so the next save writes the whole.
  if (legend === ownLegend()) changesTo(saved || {});
  else saved = inOwnNames(saved, legend);
  return {
    saved,
    damaged: shelf.damaged,
    save(content, final) {
      const changes = changesTo(content);
      // Only the last line can pass for a torn one.
      let lines = changes && lineOf(changes) + (final ? lineOf([]) : '');
      if (!lines || used + lines.length > size) {
        size = rewrite(shelf, content, beforeStall);
        used = 0;
        lines = lineOf([]);
      }
      write(changesFile(shelf, shelf.serial), lines, used, size);
      used += lines.length;
    },
  };
}
