package fourier

// question is all that a voter's chances depend on: the weight and law of their block, and the part that they carry.
type question struct {
	// block is -1 for an abstainer.
	block, carried int64
	law            *law
	isRoot         bool
}

func (f *Forest) question(voter int32, laws *laws) question {
	q := question{block: -1, carried: f.Carried[voter]}
	if root := f.Block[voter]; root >= 0 {
		q.block, q.law, q.isRoot = f.Carried[root], laws.of(root), root == voter
	}
	return q
}

const (
	// memoBits gives 4096 entries, few enough to stay in the cache.
	memoBits = 12
	// The multipliers of the hashes are odd and have well mixed bits. The first is 2^64 over the golden ratio.
	hashA, hashB = 0x9e3779b97f4a7c15, 0xd1342543de82ef95
)

// memo keeps recent answers, since voters of equal weight ask the same questions over and over.
type memo[Answer any] struct {
	generation uint64
	entries    [1 << memoBits]memoEntry[Answer]
}

type memoEntry[Answer any] struct {
	question   question
	generation uint64
	answer     Answer
}

// forget must also be called before the first use.
func (m *memo[Answer]) forget() { m.generation++ }

func (m *memo[Answer]) entry(q question) *memoEntry[Answer] {
	return &m.entries[(uint64(q.block+int64(q.law.rank())<<32)*hashA+uint64(q.carried)*hashB)>>(64-memoBits)]
}

// find returns nil for a new question.
func (m *memo[Answer]) find(q question) *Answer {
	if e := m.entry(q); e.generation == m.generation && e.question == q {
		return &e.answer
	}
	return nil
}

func (m *memo[Answer]) keep(q question, answer Answer) *Answer {
	e := m.entry(q)
	*e = memoEntry[Answer]{q, m.generation, answer}
	return &e.answer
}
