package parallel

import "sync"

// tasksPerThread lets a worker go on to another task while its last one waits for the consumer.
const tasksPerThread = 2

// Stream hands tasks to one consumer in the order in which they were begun, each after some worker has prepared it.
// The tasks lie in a ring, so their storage is used again, and the workers cannot get far ahead.
type Stream[Task any] struct {
	begin   func(*Task) bool
	prepare func(worker int, task *Task)
	helpers sync.WaitGroup

	mutex   sync.Mutex
	changed sync.Cond
	ring    []slot[Task]
	// These count tasks. Those from released up to begun are in the ring.
	released, delivered, begun int
	beginning                  bool // a worker is in begin
	ended                      bool // no more tasks will be begun
}

type slot[Task any] struct {
	task    Task
	ready   bool
	failure *Panic
}

// NewStream starts a stream, which the caller must close. One worker at a time calls begin, which sets up
// the next task or reports that there is none. Then that worker calls prepare. Worker 0 is the consumer.
func NewStream[Task any](team Team, begin func(*Task) bool, prepare func(worker int, task *Task)) *Stream[Task] {
	s := &Stream[Task]{begin: begin, prepare: prepare, ring: make([]slot[Task], team.TasksInFlight())}
	s.changed.L = &s.mutex
	for worker := 1; worker < team.Threads; worker++ {
		s.helpers.Go(func() {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			for !s.ended {
				s.workOrWait(worker)
			}
		})
	}
	return s
}

// TasksInFlight returns the most tasks that one of the team's streams holds.
func (t Team) TasksInFlight() int {
	if t.Threads == 1 {
		return 1
	}
	return tasksPerThread * t.Threads
}

// Next returns the next task, which is valid until the next call, or nil at the end. It prepares tasks while it waits.
func (s *Stream[Task]) Next() *Task {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.released = s.delivered
	s.changed.Broadcast()
	next := &s.ring[s.delivered%len(s.ring)]
	for !next.ready {
		if s.ended && s.delivered == s.begun {
			return nil
		}
		s.workOrWait(0)
	}
	next.ready = false
	s.delivered++
	next.failure.Raise()
	return &next.task
}

// workOrWait begins and prepares a task if it can, and else waits for a change. The caller holds the mutex.
func (s *Stream[Task]) workOrWait(worker int) {
	if s.ended || s.beginning || s.begun-s.released == len(s.ring) {
		s.changed.Wait()
		return
	}
	own, exists := &s.ring[s.begun%len(s.ring)], true
	s.beginning = true
	own.failure = s.unlocked(func() { exists = s.begin(&own.task) })
	s.beginning = false
	s.ended = s.ended || !exists || own.failure != nil
	s.changed.Broadcast()
	if !exists {
		return
	}
	s.begun++
	if own.failure == nil {
		own.failure = s.unlocked(func() { s.prepare(worker, &own.task) })
	}
	own.ready = true
	s.changed.Broadcast()
}

func (s *Stream[Task]) unlocked(work func()) *Panic {
	s.mutex.Unlock()
	defer s.mutex.Lock()
	return Catch(work)
}

// Close begins no more tasks, and waits for those under way.
func (s *Stream[Task]) Close() {
	s.mutex.Lock()
	s.ended = true
	s.changed.Broadcast()
	s.mutex.Unlock()
	s.helpers.Wait()
}
