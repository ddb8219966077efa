package spam

import "github.com/surfer/surfer/linkgraph"

// Bounds of the reverse push: a residual under pushResidual stays where it is,
// and a node supports the sinks if a walk from it reaches them with a chance of minSupport.
const (
	pushResidual = 0.01
	minSupport   = 0.02
)

// A pusher finds who contributes a node's rank, by reverse push (Andersen and
// others, 2007). Its work depends on the contributors, not on the graph's size.
type pusher struct {
	in             *linkgraph.Graph
	cells          []pushCell
	touched, queue []node
}

type pushCell struct {
	chance, residual float32
	step             float32 // the chance of taking any one of the node's links; 0 stops the push
}

func newPusher(w *web) *pusher {
	p := &pusher{in: w.in, cells: make([]pushCell, w.out.Nodes())}
	for u := range p.cells {
		if links := len(w.out.Out(node(u))); links > 0 && !w.trusted[u] {
			p.cells[u].step = usualDamping / float32(links)
		}
	}
	return p
}

// block keeps all later pushes from passing through u.
func (p *pusher) block(u node) { p.cells[u].step = 0 }

// supporters returns the sinks, and the untrusted nodes whose walks often end in them.
func (p *pusher) supporters(sinks []node) []node {
	for _, u := range p.touched {
		p.cells[u] = pushCell{step: p.cells[u].step}
	}
	p.touched = append(p.touched[:0], sinks...)
	p.queue = append(p.queue[:0], sinks...)
	for _, u := range sinks {
		p.cells[u].chance, p.cells[u].residual = 1, 1
	}
	for i := 0; i < len(p.queue); i++ {
		p.push(p.queue[i])
	}
	var found []node
	for _, u := range p.touched {
		if p.support(u) >= minSupport {
			found = append(found, u)
		}
	}
	return found
}

// support returns the chance that a walk from u ends in the latest sinks.
func (p *pusher) support(u node) float32 { return p.cells[u].chance }

func (p *pusher) push(v node) {
	residual := p.cells[v].residual
	p.cells[v].residual = 0
	for _, u := range p.in.Out(v) {
		c := &p.cells[u]
		if c.step == 0 || c.chance == 1 { // blocked, or a sink
			continue
		}
		if c.chance == 0 {
			p.touched = append(p.touched, u)
		}
		share := residual * c.step
		if c.residual < pushResidual && c.residual+share >= pushResidual {
			p.queue = append(p.queue, u)
		}
		c.chance += share
		c.residual += share
	}
}
