package community

import (
	"context"
	"math/bits"
	"slices"
)

// Most of a search goes on among a few baskets, which may each hold thousands of
// items. Once they fit in the bits of a word, the table is turned round, so that
// one AND does the work of a pass over the baskets.

const maxColumnBaskets = 64

// A column is an item, with a bit for each basket that holds it.
type column struct {
	item    item
	holders uint64
}

// growFew is [trawler.grow] for baskets that fit in a column.
func (t *trawler) growFew(ctx context.Context, set []item, added item, baskets []basket) {
	frequent := t.frequent[:0]
	for n, b := range baskets {
		t.steps -= len(b.items)
		for _, i := range b.items {
			if t.masks[i] |= 1 << n; bits.OnesCount64(t.masks[i]) == t.Hubs {
				frequent = append(frequent, i)
			}
		}
	}
	slices.Sort(frequent)
	t.frequent, t.stack = frequent, t.stack[:0]
	for _, i := range frequent {
		t.stack = append(t.stack, column{i, t.masks[i]})
	}
	for _, b := range baskets {
		for _, i := range b.items {
			t.masks[i] = 0
		}
	}
	t.growColumns(ctx, set, slices.Index(frequent, added), t.stack, baskets)
}

// growColumns adds the item of columns[at] to set. The columns are the frequent
// items that are not in set, in ascending order.
func (t *trawler) growColumns(ctx context.Context, set []item, at int, columns []column, baskets []basket) {
	holders := columns[at].holders
	for n, c := range slices.Backward(columns[:at]) {
		if c.holders&holders == holders {
			t.steps -= at - n
			return
		}
	}
	t.steps -= len(columns)
	base := len(t.stack)
	defer func() { t.stack = t.stack[:base] }()
	first := 0 // of the candidates
	for n, c := range columns {
		if n == at {
			first = len(t.stack) - base
		}
		if c.holders &= holders; c.holders == holders {
			set = append(set, c.item)
		} else if bits.OnesCount64(c.holders) >= t.Hubs {
			t.stack = append(t.stack, c)
		}
	}
	columns = t.stack[base:]
	if len(set) >= t.Authorities {
		var some []basket
		for rest := holders; rest != 0; rest &= rest - 1 {
			some = append(some, baskets[bits.TrailingZeros64(rest)])
		}
		t.keep(set, some)
	}
	for next := first; next < len(columns) && len(set)+len(columns)-next >= t.Authorities && !t.mustStop(ctx); next++ {
		t.growColumns(ctx, set, next, columns, baskets)
	}
}
