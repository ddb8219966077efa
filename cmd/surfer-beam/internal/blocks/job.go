// Package blocks runs work on Beam in stages. Names are hashed into a fixed
// number of blocks. A stage runs once for each block: it reads what the stage
// before sent to that block, loads and saves the block's files, and sends on.
//
//	Impulse → wake → GroupByKey → stage → GroupByKey → stage → … → Combine → report
//
// Beam thus moves a few large elements, not one for each node. It may run a
// stage more than once, so what a stage saves and sends must not depend on the
// order in which its messages arrive.
package blocks

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn2x0[[]byte, func(int, []byte)](&wakeFn{})
	register.DoFn4x1[context.Context, int, func(*[]byte) bool, func(int, []byte), error](&stageFn{})
	register.Function2x1(unwrapTally)
	register.Function2x2(mergeTallies)
	register.DoFn2x1[context.Context, []byte, error](&reportFn{})
	register.Iter1[[]byte]()
	register.Emitter2[int, []byte]()
}

// A Stage is work on one block. Its exported fields travel to the workers.
type Stage interface{ Run(*Block) error }

// Register makes types of stages known to workers. Call it from init.
func Register(stages ...Stage) {
	for _, s := range stages {
		gob.Register(s)
	}
}

// A Runner runs a pipeline to its end.
type Runner func(context.Context, *beam.Pipeline) error

// Run runs stages one after the other as a single Beam job, and returns what they counted.
func (s *Space) Run(ctx context.Context, run Runner, stages ...Stage) (Tally, error) {
	p, root := beam.NewPipelineWithRoot()
	mail := beam.ParDo(root, &wakeFn{s.Blocks}, beam.Impulse(root))
	for i, stage := range stages {
		var encoded bytes.Buffer
		if err := gob.NewEncoder(&encoded).Encode(&stage); err != nil {
			return Tally{}, err
		}
		scope := root.Scope(fmt.Sprintf("%d %s", i+1, reflect.TypeOf(stage)))
		mail = beam.ParDo(scope, &stageFn{Layout: s.Layout, Stage: encoded.Bytes()}, beam.GroupByKey(scope, mail))
	}
	// Runners differ in the metrics that they return, so the tally comes by file.
	report := Shared[Tally]("report." + rand.Text())
	total := beam.Combine(root, mergeTallies, beam.ParDo(root, unwrapTally, mail))
	beam.ParDo0(root, &reportFn{s.Layout, string(report)}, total)
	if err := run(ctx, p); err != nil {
		return Tally{}, err
	}
	tally, err := report.Load(ctx, s)
	switch {
	case err != nil:
		return tally, fmt.Errorf("the job ended without its report, so it was cancelled or its workers do not share %s: %w", s.Folder, err)
	case tally.Counts[inTransit] != 0:
		return tally, errors.New("the runner lost or repeated data between stages")
	}
	return tally, nil
}

// wakeFn gives every block a message, since Beam knows only the keys that have one.
type wakeFn struct{ Blocks int }

func (f *wakeFn) ProcessElement(_ []byte, emit func(int, []byte)) {
	for id := range f.Blocks {
		emit(id, []byte{})
	}
}

type stageFn struct {
	Layout Layout
	Stage  []byte // as gob

	stage Stage
	space *Space
}

func (f *stageFn) Setup(ctx context.Context) (err error) {
	if err := gob.NewDecoder(bytes.NewReader(f.Stage)).Decode(&f.stage); err != nil {
		return err
	}
	f.space, err = f.Layout.Open(context.WithoutCancel(ctx)) // it outlives this bundle
	return err
}

func (f *stageFn) ProcessElement(ctx context.Context, id int, next func(*[]byte) bool, emit func(int, []byte)) error {
	b := &Block{Space: f.space, ID: id, ctx: ctx, emit: emit}
	for parcel := []byte(nil); next(&parcel); parcel = nil {
		b.receive(parcel)
	}
	for _, t := range tallies.Receive(b) {
		b.merge(t)
	}
	if err := f.stage.Run(b); err != nil {
		return err
	}
	// Passing the tally on also keeps the block awake.
	b.flush()
	tallies.Send(b, id%b.Blocks, b.Tally)
	b.flush()
	return b.err
}

func (f *stageFn) Teardown() error {
	if f.space == nil {
		return nil
	}
	return f.space.Close()
}

// unwrapTally ends the chain of stages, of which the last sends nothing but tallies.
func unwrapTally(_ int, parcel []byte) []byte {
	_, _, items := unwrap(parcel)
	return items
}

func mergeTallies(a, b []byte) ([]byte, error) {
	var total Tally
	for _, encoded := range [][]byte{a, b} {
		t, err := decodeTally(encoded)
		if err != nil {
			return nil, err
		}
		total.merge(t)
	}
	var merged bytes.Buffer
	err := gob.NewEncoder(&merged).Encode(total)
	return merged.Bytes(), err
}

func decodeTally(encoded []byte) (t Tally, err error) {
	err = gob.NewDecoder(bytes.NewReader(encoded)).Decode(&t)
	return t, err
}

type reportFn struct {
	Layout Layout
	Name   string
}

func (f *reportFn) ProcessElement(ctx context.Context, encoded []byte) error {
	tally, err := decodeTally(encoded)
	if err != nil {
		return err
	}
	space, err := f.Layout.Open(ctx)
	if err != nil {
		return err
	}
	defer space.Close()
	return Shared[Tally](f.Name).Save(ctx, space, tally)
}
