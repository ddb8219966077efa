package index

import (
	"bufio"
	"bytes"
	"container/heap"
	"context"
	"encoding/binary"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/surfer/surfer/internal/analysis"
	"github.com/surfer/surfer/internal/parallel"
	"github.com/surfer/surfer/internal/postings"
)

// roundBytes is how much of the runs is read while the round before is encoded.
const roundBytes = 1 << 20

// A spilledTerm is a term with its records from each run that has any.
type spilledTerm struct {
	name string
	runs [][]byte
}

// merge turns the runs into the dictionary and its postings.
func (w *Writer) merge(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	rounds := make(chan []spilledTerm)
	group.Go(func() error {
		defer close(rounds)
		return readRuns(ctx, w.spill.runs, rounds)
	})
	encoders := make(chan *encoder, w.cores)
	for range w.cores {
		encoders <- &encoder{scales: w.scales, slots: make([]int32, len(w.scales))}
	}
	group.Go(func() error {
		for round := range rounds {
			err := parallel.Ordered(ctx, len(round), func(i int) (encodedTerm, error) {
				e := <-encoders
				defer func() { encoders <- e }()
				return e.encode(round[i]), nil
			}, func(i int, t encodedTerm) error {
				if t.pages > 0 {
					w.file.AddTerm(round[i].name, t.pages, t.list, t.details)
				}
				return w.file.Err()
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

// readRuns sends the terms of all runs, in order.
func readRuns(ctx context.Context, runs []*io.SectionReader, rounds chan<- []spilledTerm) error {
	var readers runHeap
	for _, run := range runs {
		r := &runReader{Reader: bufio.NewReaderSize(run, 32<<10)}
		if err := r.nextTerm(); err != nil {
			return err
		}
		heap.Push(&readers, r)
	}
	for len(readers) > 0 {
		round, err := readers.nextRound()
		if err != nil {
			return err
		}
		select {
		case rounds <- round:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// A runHeap has the run with the least term on top.
type runHeap []*runReader

func (h runHeap) Len() int           { return len(h) }
func (h runHeap) Less(i, j int) bool { return bytes.Compare(h[i].term, h[j].term) < 0 }
func (h runHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(r any)        { *h = append(*h, r.(*runReader)) }
func (h *runHeap) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

func (h *runHeap) nextRound() (round []spilledTerm, err error) {
	free := make([]byte, 0, roundBytes)
	for size := 0; size < roundBytes*7/8 && len(*h) > 0; {
		t := spilledTerm{name: string((*h)[0].term)}
		for len(*h) > 0 && string((*h)[0].term) == t.name {
			records, err := (*h)[0].appendItem(free)
			if err != nil {
				return nil, err
			}
			t.runs, free, size = append(t.runs, records), records[len(records):], size+len(records)
			switch err := (*h)[0].nextTerm(); err {
			case nil:
				heap.Fix(h, 0)
			case io.EOF:
				heap.Pop(h)
			default:
				return nil, err
			}
		}
		round = append(round, t)
	}
	return round, nil
}

// An encoder sums the records of a term by page, in whatever order they come.
type encoder struct {
	scales  []float32
	slots   []int32 // by page: 1 + its place in sums, or 0
	sums    []pageSum
	pages   []int32
	builder postings.Builder
}

type pageSum struct {
	units         [menuText + 1]int32 // by source
	run, from, to int32               // where its details are
}

type encodedTerm struct {
	pages         int
	list, details []byte
}

func (e *encoder) encode(t spilledTerm) encodedTerm {
	stem, size := analysis.IsStem(t.name), 0
	for i, records := range t.runs {
		size += e.sum(i, records, stem)
	}
	e.sortPages()
	var details []byte
	if stem {
		details = make([]byte, 0, size+2*len(e.pages))
	}
	for _, page := range e.pages {
		s, before := &e.sums[e.slots[page]-1], len(details)
		if own := t.runs[s.run][s.from:s.to]; s.units[linkText]|s.units[menuText] == 0 {
			details = append(details, own...)
		} else if stem {
			details = appendWithAnchor(details, own)
		}
		e.builder.Add(int(page), impact(int(s.units[ownText]), int(s.units[linkText]), int(s.units[menuText]), e.scales[page]), len(details)-before)
		e.slots[page] = 0
	}
	encoded := encodedTerm{len(e.pages), slices.Clone(e.builder.Finish()), details}
	e.sums, e.pages = e.sums[:0], e.pages[:0]
	return encoded
}

func appendWithAnchor(details, own []byte) []byte {
	if len(own) == 0 {
		return postings.AppendDetails(details, 1<<postings.Anchor, nil)
	}
	fields, positions, _ := postings.NextDetails(own)
	return postings.AppendDetails(details, fields|1<<postings.Anchor, positions)
}

// sum adds a run's records to the sums, and returns the size of their details.
func (e *encoder) sum(run int, records []byte, stem bool) (size int) {
	const mostUnits = 1 << 30
	page := int64(0)
	for rest := records; len(rest) > 0; {
		step, n := binary.Varint(rest)
		head, m := binary.Uvarint(rest[n:])
		page, rest = page+step, rest[n+m:]
		if page >= int64(len(e.scales)) || e.scales[page] == 0 {
			continue // only links lead there, and they have no details
		}
		if e.slots[page] == 0 {
			e.sums, e.pages = append(e.sums, pageSum{}), append(e.pages, int32(page))
			e.slots[page] = int32(len(e.sums))
		}
		s, source := &e.sums[e.slots[page]-1], source(head&3)
		s.units[source] = min(s.units[source]+int32(head>>2), mostUnits)
		if stem && source == ownText {
			s.run, s.from = int32(run), int32(len(records)-len(rest))
			_, _, rest = postings.NextDetails(rest)
			s.to = int32(len(records) - len(rest))
			size += int(s.to - s.from)
		}
	}
	return size
}

// sortPages reads a common term's pages off the slots, which beats comparing them.
func (e *encoder) sortPages() {
	if len(e.pages) < len(e.slots)/64 {
		slices.Sort(e.pages)
		return
	}
	e.pages = e.pages[:0]
	for page, slot := range e.slots {
		if slot != 0 {
			e.pages = append(e.pages, int32(page))
		}
	}
}
