//! Narrows the values on each arm of a condition to those that can take it.
//!
//! Between two joins of paths, sets or ranges that share their allocation are copies of one
//! number. So what a comparison says of one holds for the others, on the stack and in memory.

use crate::tracer::{Bounds, Dialect, Memory, Probe, State, Value, domain::bounds::Relation};

/// The result of a comparison, and what holds for its subject where that result is not 0.
#[derive(Clone)]
pub(crate) struct Test {
    result: Value,
    subject: Value,
    pub relation: Relation,
}

const NOT_ZERO: Relation =
    Relation { allows: [true, false, true], allows_nan: true, constant: 0.0 };

impl Value {
    /// The same possibilities, in a form that can have copies.
    pub(super) fn narrowable(self) -> Self {
        if self == Self::Any { Self::within(Bounds::ALL) } else { self }
    }
}

impl Probe<'_> {
    /// Notes that `result` is 1 where `a` compares with `b` in a way that `allows` lists, as
    /// below, equal or above.
    #[inline]
    pub fn compared(&mut self, result: &Value, a: &Value, allows: [bool; 3], b: &Value) {
        let Some(tests) = &mut self.tests else { return };
        let (subject, allows, constant) = match (a.constant(), b.constant()) {
            (_, Some(constant)) => (a, allows, constant),
            (Some(constant), _) => (b, [allows[2], allows[1], allows[0]], constant),
            _ => return,
        };
        self.limits.push(constant);
        if !constant.is_nan() && result.constant().is_none() {
            let relation = Relation { allows, allows_nan: false, constant };
            tests.push(Test { result: result.clone(), subject: subject.clone(), relation });
        }
    }

    /// Pops a value and gives 1 for 0, and 0 for anything else.
    pub fn take_not(&mut self) -> Value {
        let value = self.take();
        let result = value.map(|number| f64::from(number == 0.0)).or_else(Value::boolean);
        // Equal constants count as copies, so tests of them would multiply, and they decide nothing.
        if let Some(tests) = self.tests.as_mut().filter(|_| result.constant().is_none()) {
            let opposite = |test: Test| Test {
                result: result.clone(),
                relation: test.relation.negated(),
                ..test
            };
            let opposites: Vec<Test> = bearing_on(tests, &value).map(opposite).collect();
            tests.extend(opposites);
        }
        result
    }

    /// Pops a condition. The tests that it stands for are the ones that are kept.
    pub(crate) fn take_condition(&mut self) -> Value {
        let condition = self.take();
        if let Some(tests) = &mut self.tests {
            self.limits.push(0.0);
            self.decided = bearing_on(tests, &condition).collect();
        }
        condition
    }
}

/// All that holds where a value is not 0.
fn bearing_on<'a>(tests: &'a [Test], value: &'a Value) -> impl Iterator<Item = Test> + 'a {
    let own = Test { result: value.clone(), subject: value.clone(), relation: NOT_ZERO };
    tests.iter().filter(|test| test.result.is_copy_of(value)).cloned().chain([own])
}

impl<D: Dialect> State<D> {
    fn for_each_value(&mut self, mut change: impl FnMut(&mut Value)) {
        self.stack.values.iter_mut().for_each(&mut change);
        self.memory.for_each_value(&mut change);
    }

    /// A join can make values share an allocation although they are not copies. This undoes that.
    pub(crate) fn unshare(&mut self) {
        self.for_each_value(|value| *value = value.unshared().narrowable());
    }

    /// This state where the condition is not 0, and where it is.
    pub(crate) fn narrowed(&self, decided: &[Test]) -> [Self; 2] {
        [false, true].map(|zero| {
            let mut arm = self.clone();
            for Test { subject, relation, .. } in decided {
                if let Some(narrow) =
                    subject.narrowed(if zero { relation.negated() } else { *relation })
                {
                    arm.for_each_value(|value| {
                        if value.is_copy_of(subject) {
                            *value = narrow.clone();
                        }
                    });
                }
            }
            arm
        })
    }
}
