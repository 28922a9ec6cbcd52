import { dec } from '../money/money';
import { type Cue, cuesIn, detailsFor, findPhrase, linesMeant, skipPadding } from './cues';
import {
  agree,
  type ChatLine,
  closedLine,
  linesNamedBy,
  type OpenLine,
  openLine,
  putLine,
  quantityOf,
} from './lines';
import { clausesOf, isFree, type Message, phrases, type Span, take, textOf } from './message';
import { eachAt, optionAt } from './options';
import type { Pick } from './picks';
import { type Quantity, quantityAt } from './quantity';
import type { Wish } from './wishes';

export interface Goods {
  lines: ChatLine[];
  /** The words with which the buyer changed the order, as written. */
  changes: string[];
  /** The buyer said something about the goods that could not be parsed. */
  isUnclear: boolean;
}

const MORE = phrases('thêm, nữa');
const PIVOTS = phrases('sang, thành, qua, bằng, lấy, là');
const INSTEAD = phrases('lấy, thêm, mà, còn, giữ, chỉ');
const ABOUT_GOODS = phrases('size, sz, màu, cỡ, mẫu, cái, loại');
const ALL = phrases('đơn, hết, tất cả, cả, gì');

/** Follows a conversation clause by clause: orders, answers, second thoughts and cancellations. */
class Order {
  readonly lines: OpenLine[] = [];
  readonly changes: string[] = [];
  isUnclear = false;
  /** The line that was just cancelled. "Không lấy đen nữa, lấy trắng" is a change in two steps. */
  private cancelled: OpenLine | undefined;
  private readonly pending: Set<Wish>;

  constructor(
    private readonly message: Message,
    wishes: readonly Wish[],
    private readonly placeOf: (token: number) => number,
  ) {
    this.pending = new Set(wishes);
  }

  read(): void {
    const clauses = clausesOf(this.message);
    for (const [index, clause] of clauses.entries()) {
      const cues = cuesIn(this.message, clause);
      const next = clauses[index + 1];
      const goesOn =
        next && this.message.tokens[next.from]?.pause === 'clause' && cuesIn(this.message, next).length === 0;
      for (const [at, cue] of cues.entries()) {
        const to = cues[at + 1]?.from ?? clause.to;
        const scope = { from: at === 0 ? clause.from : cue.from, to };
        if (cue.type === 'cancel') this.cancel(cue, scope, clauses[index - 1]);
        else
          this.change(
            cue,
            goesOn && skipPadding(this.message, cue.to, to) === clause.to ? { ...scope, to: next.to } : scope,
          );
      }
      this.order(this.wishesIn(clause), clause);
      this.answer(clause);
    }
    const [only, other] = this.lines;
    if (only && !other) this.fillFromForm(only);
  }

  /** A form may give "Màu: đen" and "Size: M" above its one product. */
  private fillFromForm(line: OpenLine): void {
    for (const at of this.message.tokens.keys()) {
      const option = optionAt(this.message, at, line.product);
      if (!option?.isLabelled || line.values.has(option.attribute)) continue;
      line.values = new Map([...line.values, [option.attribute, option.value]]);
      take(this.message, option);
    }
  }

  private wishesIn({ from, to }: Span): Wish[] {
    return [...this.pending].filter((wish) => wish.from >= from && wish.from < to);
  }

  private order(wishes: readonly Wish[], clause: Span): void {
    const isMore = findPhrase(this.message, clause, MORE) !== undefined;
    const added: OpenLine[] = [];
    for (const wish of wishes) {
      this.pending.delete(wish);
      // "thêm 1 áo nữa" is the shirt that is already in the order.
      const [known] = wish.values.size === 0 ? linesNamedBy(this.lines, wish) : [];
      const line = openLine(
        known ? { ...wish, product: known.product, isGuess: false } : wish,
        this.placeOf(wish.from),
      );
      putLine(this.lines, line, isMore || added.some((other) => other.product === line.product));
      added.push(line);
      this.cancelled = undefined;
      const each = eachAt(this.message, wish.to) ?? this.sharedCount(wish);
      if (each?.type === 'each' && each.count) this.countEach(each.count);
    }
  }

  /** The "mỗi thứ 2" at the end of the last of several products is for all of them. */
  private sharedCount({ from, to, count }: Wish): { type: 'each'; count: Quantity | null } | null {
    return this.message.tokens.slice(from, to).some(({ key }) => key === 'moi')
      ? { type: 'each', count }
      : null;
  }

  private countEach(count: Quantity): void {
    for (const line of this.lines.filter(
      ({ quantity, claims }) => !quantity && claims[0]?.at === this.placeOf(count.from),
    ))
      line.quantity = quantityOf({ values: line.values, count, isGuess: false }, line.product).quantity;
  }

  private note(scope: Span): void {
    this.changes.push(textOf(this.message, scope));
    take(this.message, scope);
  }

  private cancel(cue: Cue, scope: Span, clauseBefore: Span | undefined): void {
    const end = findPhrase(this.message, { from: cue.to, to: scope.to }, INSTEAD) ?? scope.to;
    const [before, after] = [
      { from: scope.from, to: cue.from },
      { from: cue.to, to: end },
    ];
    const meantAfter = linesMeant(this.message, after, this.lines);
    const start = skipPadding(this.message, cue.to, end);
    const count = quantityAt(this.message, start);
    const namedAfter = this.wishesIn(after);
    const isDirect =
      namedAfter[0]?.from === start || meantAfter.first === (count?.to ?? start) || count?.to === end;
    const isAll = findPhrase(this.message, after, ALL) !== undefined;
    // "bỏ vào hộp" and the name Huy cancel nothing.
    if (
      !cue.isPlain &&
      (start === end ? !isAll : !isDirect && skipPadding(this.message, count?.to ?? start, end) < end)
    )
      return;

    const named =
      namedAfter.length > 0 || meantAfter.lines.length > 0 ? namedAfter : this.wishesIn(before).slice(-1);
    this.order(
      this.wishesIn(before).filter((wish) => !named.includes(wish)),
      before,
    );
    for (const wish of named) this.pending.delete(wish);
    const isBare = skipPadding(this.message, count?.to ?? start, end) === end;
    const topic = clauseBefore && this.message.tokens[scope.from]?.pause === 'clause' ? [clauseBefore] : [];
    const meant = [after, ...(isBare ? [before, ...topic] : [])]
      .map((span) => linesMeant(this.message, span, this.lines).lines)
      .find((lines) => lines.length > 0);
    const unnamed =
      isBare && (isAll || this.lines.length === 1) ? [...this.lines] : count ? this.lines.slice(-1) : [];
    const targets =
      named.length > 0 ? named.flatMap((wish) => linesNamedBy(this.lines, wish)) : (meant ?? unnamed);
    // "không lấy hóa đơn" is a request, and stays in the note.
    if (targets.length === 0 && named.length === 0)
      return void (this.isUnclear ||= isBare && this.lines.length > 0);

    const fewer = (named[0]?.count ?? count)?.amount;
    const isOneProduct = targets.every(({ product }) => product === targets[0]?.product);
    for (const line of (isOneProduct && !fewer) || isAll || named.length > 1 ? targets : targets.slice(-1)) {
      const left = dec(line.quantity ?? 1).minus(fewer ?? line.quantity ?? 1);
      if (left.gt(0)) Object.assign(line, { quantity: left.toFixed(), isDoubtful: true });
      else if (this.lines.includes(line)) this.lines.splice(this.lines.indexOf(line), 1);
      this.cancelled = left.gt(0) ? undefined : line;
    }
    const isAfterOrder =
      this.message.taken.slice(before.from, before.to).includes(true) && named[0]?.to !== cue.from;
    this.note({
      from: isAfterOrder && !named.some(({ to }) => to <= cue.from) ? cue.from : scope.from,
      to: end,
    });
  }

  private change(cue: Cue, scope: Span): void {
    const pivot = findPhrase(this.message, { from: cue.to - 1, to: scope.to }, PIVOTS);
    const right = { from: pivot === undefined ? cue.to : pivot + 1, to: scope.to };
    const left = { from: scope.from, to: right.from };
    const references = this.wishesIn(left).filter((wish) => linesNamedBy(this.lines, wish).length > 0);
    const wanted = this.wishesIn(right);
    const isOrderFirst = this.wishesIn(left).length > references.length;
    this.order(
      this.wishesIn(left).filter((wish) => !references.includes(wish)),
      left,
    );
    if (this.lines.length === 0 && !this.cancelled) return;

    const meant =
      references.length > 0
        ? references.flatMap((wish) => linesNamedBy(this.lines, wish))
        : linesMeant(this.message, pivot === undefined ? scope : left, this.lines).lines;
    const pool = meant.length > 0 ? meant : this.cancelled ? [this.cancelled] : this.lines;
    const part =
      references[0]?.count ??
      (pivot === undefined ? null : quantityAt(this.message, skipPadding(this.message, cue.to, pivot)));
    const [first] = wanted;
    const reading = first ? null : detailsFor(this.message, pool, right, meant.length > 0);
    const target = first
      ? (pool.findLast(({ product }) => first.candidates.includes(product)) ?? pool.at(-1))
      : reading?.line;
    if (!target)
      return void (this.isUnclear ||=
        cue.isPlain && findPhrase(this.message, scope, ABOUT_GOODS) !== undefined);

    const span = {
      from: isOrderFirst ? cue.from : scope.from,
      to: Math.max(reading?.to ?? 0, ...wanted.map(({ to }) => to)),
    };
    const picks =
      reading?.picks.map((pick) => ({ ...pick, product: target.product })) ??
      wanted.filter(({ from }) => from === first?.from);
    for (const wish of [...references, ...picks]) this.pending.delete(wish as Wish);
    const isSame =
      first !== undefined && first.values.size === 0 && first.candidates.includes(target.product);
    this.replace(
      target,
      isSame ? picks.map((pick) => ({ ...pick, product: target.product })) : picks,
      part,
      span,
    );
  }

  /** Replaces a line, or `part` of its quantity, with new options, a new count or another product. */
  private replace(
    line: OpenLine,
    picks: readonly (Pick & { product: OpenLine['product'] })[],
    part: Quantity | null,
    span: Span,
  ): void {
    const rest = dec(line.quantity ?? 1).minus(part?.amount ?? line.quantity ?? 1);
    const index = this.lines.indexOf(line);
    if (rest.gt(0)) Object.assign(line, { quantity: rest.toFixed(), isDoubtful: true });
    else if (index >= 0) this.lines.splice(index, 1);
    const text = `${line.text} → ${textOf(this.message, span)}`;
    for (const pick of picks) {
      const isSame = pick.product === line.product;
      const next = openLine(
        { ...pick, text, values: new Map([...(isSame ? line.values : []), ...pick.values]) },
        this.placeOf(span.from),
      );
      const claims =
        isSame && agree(line.values, next.values) ? [...line.claims, ...next.claims] : next.claims;
      const quantity = next.quantity ?? (picks.length > 1 ? null : (part?.amount ?? line.quantity));
      const count = this.lines.length;
      putLine(this.lines, { ...next, claims, quantity, isDoubtful: true }, true);
      // The new line takes the old line's position.
      if (index >= 0 && picks.length === 1 && !rest.gt(0))
        this.lines.splice(index, 0, ...this.lines.splice(count));
    }
    this.cancelled = undefined;
    this.note(span);
  }

  /** A clause with no product in it: "size M nha", "lấy 2 cái", "thêm 1 trắng L". */
  private answer(clause: Span): void {
    let from = clause.to;
    while (from > clause.from && isFree(this.message, from - 1)) from--;
    const pool = this.cancelled ? [this.cancelled] : this.lines;
    const reading = detailsFor(this.message, pool, { from, to: clause.to }, false);
    if (!reading || skipPadding(this.message, reading.to, clause.to) < clause.to) return;
    const { line, picks } = reading;
    const span = { from, to: Math.max(reading.to, clause.to) };
    const isLed = reading.from > from;
    const isMore = findPhrase(this.message, span, MORE) !== undefined;
    const fillsIn = picks.every(
      ({ values, count }) => agree(line.values, values) && (!count || line.quantity === null),
    );
    // A bare number or word may be a house number or a name, unless it is what the line still lacks.
    const isBare = !isLed && reading.to === reading.from + 1;
    const isLacking = picks.some(({ values }) => [...values.keys()].some((at) => !line.values.has(at)));
    if (isBare && !(isLacking && fillsIn)) return;

    const complete = (pick: Pick): OpenLine =>
      openLine(
        {
          ...pick,
          product: line.product,
          text: textOf(this.message, span),
          values: new Map([...line.values, ...pick.values]),
        },
        this.placeOf(from),
      );
    if (this.lines.includes(line) && (isMore || ((fillsIn || line.isQuestion) && picks.length === 1))) {
      for (const pick of picks) putLine(this.lines, complete(pick), isMore);
      take(this.message, span);
    } else
      this.replace(
        line,
        picks.map((pick) => ({ ...pick, product: line.product })),
        null,
        span,
      );
  }
}

/** Turns what a buyer said, in order, into the lines that they want now. */
export function followOrder(
  message: Message,
  wishes: readonly Wish[],
  placeOf: (token: number) => number,
): Goods {
  const order = new Order(
    message,
    wishes.toSorted((a, b) => a.from - b.from),
    placeOf,
  );
  order.read();
  return { lines: order.lines.map(closedLine), changes: order.changes, isUnclear: order.isUnclear };
}
