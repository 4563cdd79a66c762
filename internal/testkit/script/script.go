// Package script runs the command's cases. A case is a txtar archive, so a bug report
// becomes a test as it stands. Its files are unpacked into a new directory, with
// $CHECKOUT replaced by the library's, and the lines above them are carried out in order:
//
//	# text             a comment
//	sh COMMAND         a bash command that must succeed; smooth is on the PATH
//	within SECONDS     the time allowed for each later command (default 120)
//	smooth ARGS        runs with --json added; the lines below judge its answer
//	or-says REGEX      instead of the right numbers, a message that matches will do
//	says REGEX         standard error must match
//	quiet REGEX        standard error must not match
//	fails              the status must be 1 or 2
//	FIELD N,N [± TOL]  a JSON field, flattened; TOL is absolute, one number or one for each
//	FIELD <= N         a bound on a JSON field
//
// Without a TOL, a number may be off by 1e-9, or by that part of its size if it is above 1.
package script

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// slack stretches every time limit. They guard against hanging, on a machine that may be
// busy with other tests and have nothing in its build cache.
const slack = 5

// Answer is what came of a command.
type Answer struct {
	Status         int
	Stdout, Stderr string
}

// Shell runs a command, and fails if that takes longer than limit.
type Shell func(command string, limit time.Duration) (Answer, error)

// Script is the lines of a case.
type Script struct{ steps []step }

type step struct {
	line int
	text string
	do   func(*state) error
}

type state struct {
	shell   Shell
	limit   time.Duration
	answer  Answer // of the last smooth line
	excused bool
}

// Parse reads a script that may judge the given JSON fields. It refuses a faulty line
// even if an or-says would pass over it.
func Parse(text string, fields []string) (Script, error) {
	var s Script
	asked := false
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		word, rest, _ := strings.Cut(line, " ")
		do, err := parseLine(word, rest, fields)
		if asked = asked || word == "smooth"; err == nil && !asked && word != "sh" && word != "within" {
			err = errors.New("no smooth line comes before it")
		}
		if err != nil {
			return s, fmt.Errorf("line %d: %s: %w", i+1, line, err)
		}
		s.steps = append(s.steps, step{i + 1, line, do})
	}
	if s.steps == nil {
		return s, errors.New("the case has no commands")
	}
	return s, nil
}

func parseLine(word, rest string, fields []string) (func(*state) error, error) {
	switch word {
	case "within":
		seconds, err := strconv.ParseFloat(rest, 64)
		return func(s *state) error {
			s.limit = time.Duration(seconds * float64(slack*time.Second))
			return nil
		}, err
	case "sh":
		return func(s *state) error {
			a, err := s.shell(rest, s.limit)
			if err == nil && a.Status != 0 {
				err = fmt.Errorf("status %d\n%s%s", a.Status, a.Stdout, a.Stderr)
			}
			return err
		}, nil
	case "smooth":
		return func(s *state) (err error) {
			s.excused = false
			s.answer, err = s.shell("smooth "+rest+" --json", s.limit)
			return err
		}, nil
	case "or-says":
		pattern, err := regexp.Compile(rest)
		return func(s *state) error {
			s.excused = pattern.MatchString(s.answer.Stderr)
			return nil
		}, err
	}
	var check judge
	var err error
	switch {
	case word == "says", word == "quiet":
		check, err = message(rest, word == "says")
	case word == "fails" && rest == "":
		check = refusal
	case slices.Contains(fields, word):
		check, err = field(word, rest)
	default:
		err = errors.New("this is no command, and no field of an answer")
	}
	return func(s *state) error {
		if s.excused {
			return nil
		}
		return check(s.answer)
	}, err
}

// Run carries out the lines, until one fails.
func (s Script) Run(shell Shell) error {
	now := state{shell: shell, limit: slack * 120 * time.Second}
	for _, step := range s.steps {
		if err := step.do(&now); err != nil {
			return fmt.Errorf("line %d: %s: %w", step.line, step.text, err)
		}
	}
	return nil
}
