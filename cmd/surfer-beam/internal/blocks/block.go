package blocks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/gob"
	"io"
	"iter"
)

// outboxSize is how many bytes a block collects before it hands them to Beam.
const outboxSize = 32 << 20

// A Block is one part of the work, during one stage.
type Block struct {
	*Space
	Tally
	ID int // below Blocks, unless a stage sent to a higher number to spread out work

	ctx      context.Context
	inbox    map[string][]letter // by topic
	outbox   map[address]*draft
	buffered int
	emit     func(to int, parcel []byte)
	err      error // the first, which fails the stage
}

// Context returns the context of the stage.
func (b *Block) Context() context.Context { return b.ctx }

// A Topic names messages of one type. What a stage sends, the next receives.
type Topic[T any] string

const tallies = Topic[Tally]("tally")

type (
	letter struct {
		from  int
		items []byte
	}
	address struct {
		topic string
		to    int
	}
	draft struct {
		parcel  bytes.Buffer
		encoder *gob.Encoder
	}
)

// Send adds an item to the parcel for a block.
func (t Topic[T]) Send(b *Block, to int, item T) {
	d := b.draft(address{string(t), to})
	before := d.parcel.Len()
	b.err = cmp.Or(b.err, d.encoder.Encode(item))
	if b.buffered += d.parcel.Len() - before; b.buffered >= outboxSize {
		b.flush()
	}
}

// Broadcast sends an item to every block.
func (t Topic[T]) Broadcast(b *Block, item T) {
	for to := range b.Blocks {
		t.Send(b, to, item)
	}
}

// Receive returns each item with the block that sent it, once and in no set order.
func (t Topic[T]) Receive(b *Block) iter.Seq2[int, T] {
	letters := b.inbox[string(t)]
	delete(b.inbox, string(t))
	return func(yield func(int, T) bool) {
		for i, l := range letters {
			letters[i].items = nil // to be freed as soon as it is read
			for decoder := gob.NewDecoder(bytes.NewReader(l.items)); b.err == nil; {
				var item T
				if err := decoder.Decode(&item); err == io.EOF {
					break
				} else if b.err = err; err != nil || !yield(l.from, item) {
					return
				}
			}
		}
	}
}

// draft returns the open parcel for an address. A parcel is the sender as four
// bytes, the topic, a zero byte, and the items as a gob stream.
func (b *Block) draft(a address) *draft {
	d := b.outbox[a]
	if d == nil {
		d = new(draft)
		d.parcel.Write(binary.LittleEndian.AppendUint32(nil, uint32(b.ID)))
		d.parcel.WriteString(a.topic + "\x00")
		d.encoder = gob.NewEncoder(&d.parcel)
		if b.outbox == nil {
			b.outbox = map[address]*draft{}
		}
		b.outbox[a] = d
	}
	return d
}

func unwrap(parcel []byte) (from int, topic string, items []byte) {
	name, items, _ := bytes.Cut(parcel[4:], []byte{0})
	return int(binary.LittleEndian.Uint32(parcel)), string(name), items
}

func (b *Block) flush() {
	for a, d := range b.outbox {
		if a.topic != string(tallies) {
			b.Count(Shuffled, d.parcel.Len())
			b.Count(inTransit, 1)
		}
		b.emit(a.to, d.parcel.Bytes())
	}
	b.outbox, b.buffered = nil, 0
}

func (b *Block) receive(parcel []byte) {
	if len(parcel) == 0 {
		return // it only wakes the block
	}
	from, topic, items := unwrap(parcel)
	if topic != string(tallies) {
		b.Count(inTransit, -1)
	}
	if b.inbox == nil {
		b.inbox = map[string][]letter{}
	}
	b.inbox[topic] = append(b.inbox[topic], letter{from, items})
}
