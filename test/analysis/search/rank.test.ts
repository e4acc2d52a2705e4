import fc from 'fast-check';
import { countMatches } from '../../../src/analysis/search/count-matches';
import { Postings } from '../../../src/analysis/search/postings';
import { rank } from '../../../src/analysis/search/rank';
import { atOnce } from '../../../src/slices/steps';
import { atOnce } from '../../../src/slices/steps';

const SIZE = 1500;
const list = fc.record({
  every: fc.integer({ min: 1, max: 40 }),
  from: fc.nat(SIZE - 1),
  weights: fc.array(fc.constantFrom(50, 100, 255), { minLength: 1, maxLength: 7 }),
  multiplier: fc.integer({ min: 1, max: 3 }),
});

test('skipping blocks gives what scoring every node gives', () => {
  fc.assert(
    fc.property(
      fc.array(fc.array(list, { maxLength: 3 }), { maxLength: 4 }),
      fc.uniqueArray(fc.nat(SIZE), { minLength: 4, maxLength: 4 }),
      fc.nat(300),
      (shapes, cuts, limit) => {
        const [a, b, c, d] = cuts.sort((x, y) => x - y);
        const weight = ({ every, from, weights }, at) =>
          at >= from && (at - from) % every === 0 ? weights[at % weights.length] : 0;
        const clauses = shapes.map((clause) =>
          clause.map((shape) => {
            const postings = new Postings();
            for (let at = 0; at < SIZE; at++)
              if (weight(shape, at)) postings.add(0, at * 256 + weight(shape, at));
            atOnce(postings.pack());
            return { list: postings.get(0)!, multiplier: shape.multiplier };
          }),
        );
        const all = Array.from({ length: SIZE }, (_, at) => ({
          at,
          score: shapes.reduce(
            (sum, clause) => sum + Math.max(0, ...clause.map((s) => weight(s, at) * s.multiplier)),
            0,
          ),
        }))
          .filter(({ at, score }) => score > 0 && ((at >= a && at < b) || (at >= c && at < d)))
          .sort((x, y) => y.score - x.score || x.at - y.at);

        const ranges = [
          { start: a, end: b },
          { start: c, end: d },
        ];
        expect(JSON.stringify(atOnce(rank(clauses, ranges, limit)))).toBe(
          JSON.stringify(all.slice(0, limit)),
        );
        expect(countMatches(clauses, ranges)).toBe(all.length);
      },
    ),
    { seed: 6, numRuns: 100 },
  );
});
