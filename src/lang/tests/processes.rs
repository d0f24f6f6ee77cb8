//! Neon's scheduler.

use super::*;

#[test]
fn ten_thousand_processes_take_turns() {
    let program = "
        function worker(n) do await (started == 10000); total += n; return (n) end
        started = 0; total = 0; all = []
        for (n, 10000) do all.append(parallel worker(n)); started++ end
        await (all == listComp('n', 0, 10000, 1, 'True', 'n'))
        print(all[9999], total > 0)";
    check(&Neon, program, "9999 True");
}

#[test]
fn busy_processes_share_the_time_evenly() {
    let program = "
        counts = [0, 0, 0]; stop = False
        function spin(n) do while (not stop) do counts[n]++ end end
        for (n, 3) do parallel spin(n) end
        await (counts[0] > 20000); stop = True
        print(abs(counts[1] - counts[0]) < 500, abs(counts[2] - counts[0]) < 500)";
    check(&Neon, program, "True True");
}

#[test]
fn a_loop_of_atomic_blocks_starves_nobody() {
    for block in ["atomic for (i, 500) do end end", "listComp('i', 0, 500, 1, 'False', '0')"] {
        check(
            &Neon,
            &format!(
                "stop = False; function f() do stop = True end; parallel f(); while (not stop) do {block} end; print(1)"
            ),
            "1",
        );
    }
}

#[test]
fn the_last_process_started_runs_first_and_numbers_are_reused() {
    let program = "
        function say(n) do output(n) end
        p = parallel say(1); q = parallel say(2); output(q)
        await (p == None); print(parallel say(3))";
    check(&Neon, program, "<promise from process 2>21<promise from process 1>\n3");
}

#[test]
fn a_built_in_is_not_interrupted_but_an_overload_is() {
    let start = "
        setAtomicTime(1); ticks = 0; stop = False
        function tick() do while (not stop) do ticks++ end end
        function T~comp(a, b) do before = ticks; for (i, 50) do end; moved = ticks > before; return (0) end
        parallel tick()";
    check(&Neon, &format!("{start}; sortAsc([T(x: 1), T(x: 2)]); stop = True; print(moved)"), "False");
    check(&Neon, &format!("{start}; T(x: 1) < T(x: 2); stop = True; print(moved)"), "True");
}

#[test]
fn processes_deep_in_one_function_keep_their_own_state() {
    let program = "
        setAtomicTime(3)
        function sum(n) do
            local (total); total = 0
            foreach (part, [1, 2]) do if (n > 0) then total += part * n + sum(n - 1) end end
            return (total)
        end
        all = [parallel sum(6), parallel sum(7), sum(8)]
        await (all[0] is Number and all[1] is Number); print(all == [sum(6), sum(7), sum(8)], all[2])";
    check(&Neon, program, "True 1506");
}

#[test]
fn a_run_is_idle_only_when_waiting_changes_nothing() {
    for waiting in [
        "await (False)",
        "await (time() < 0)",
        "function f() do await (len(str([1])) == 0) end; p = parallel f(); await (type(p) != 'Promise')",
        "function f() do end; p = parallel f(); atomic await (p == None) end",
    ] {
        check(&Neon, waiting, "Idle");
    }
    check(&Neon, "n = 0; await ((n + 1 -> n) == 5000); print(n)", "5000");
    check(&Neon, "l = [0]; function f() do l[0]++; return (l[0] == 5000) end; await (f()); print(l)", "[5000]");
    check(&Neon, "await (randint(0, 3000) == 0); print(1)", "1");
}

#[test]
fn a_fault_in_a_process_reaches_the_main_one_and_spares_the_others() {
    let start = "function bad() do\n1 // 0 end; function good() do for (i, 5000) do end; return (7) end\n";
    let caught = "g = parallel good(); try b = parallel bad(); await (False) except (DivisionByZero) do end";
    check(&Neon, &format!("{start}{caught}; await (g == 7); print(type(b))"), "Promise");
    check_fault(&Neon, &format!("{start}parallel bad()"), "DivisionByZero:2", "");
    check_fault(
        &Neon,
        "function f() do failwith('no') end; try parallel f(); await (False) except () do end",
        "Failure:1",
        "no",
    );
    check(&Neon, "function f() do exit() end; parallel f(); await (False)", "");
}

#[test]
fn a_crowd_of_waiting_processes_is_not_tested_at_every_nap() {
    let mut session =
        TestSession::loaded(&Neon, "function f() do await (False) end; for (i, 5000) do parallel f() end");
    assert_eq!(session.proceed(), Status::Idle);
    assert!((0..10).all(|_| session.resume() == Status::Idle));
    assert_eq!(session.resume(), Status::OutOfBudget);
}

#[test]
fn a_promise_of_itself_stays_pending() {
    check(
        &Neon,
        "function f() do done = True; return (p) end; done = False; p = parallel f(); await (done); print(type(p))",
        "Promise",
    );
}

#[test]
fn only_neon_catches_an_interruption() {
    let program = "
        function f() do while (True) do end end; parallel f()
        try await (False) except (KeyboardInterrupt) do print('caught'); exit() end";
    let mut session = TestSession::loaded(&Neon, program);
    session.resume();
    assert!(session.run.interrupt());
    assert_eq!(session.outcome(Status::OutOfBudget), "caught");
    assert!(!TestSession::loaded(&Tourte, "while 1 {}").run.interrupt());
}

#[test]
fn a_fault_in_a_process_shows_that_process_s_calls() {
    let start = "function bad() do 1 // 0 end; function outer() do bad() end\nfunction wait() do await (False) end\n";
    for (started, expected) in [("bad", &["bad:3"][..]), ("outer", &["bad:1", "outer:3"])] {
        let mut session = TestSession::loaded(&Neon, &format!("{start}parallel {started}()\nwait()"));
        let Status::Failed(fault) = session.proceed() else { panic!("no fault") };
        let source = session.host.disk.sources.get(fault.span.file).unwrap();
        let calls = fault.trace.iter().map(|call| format!("{}:{}", call.name, source.line(call.span.start)));
        assert_eq!(calls.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn turns_end_in_the_same_places_whatever_the_budget_and_the_wait_for_input() {
    let program = "
        log = []; left = 3
        function work(n) do
            for (i, 900) do log.append(n); str([i] * randint(0, 9)); if (i % 100 == 7) then input() end end
            atomic left-- end
        end
        for (n, 3) do parallel work(n) end
        await (left == 0); print(log)";
    let printed = |budget: u64, is_slow: bool| {
        let TestSession { mut run, mut host } = TestSession::loaded(&Neon, program);
        host.input = vec![String::new(); 27].into();
        let mut watcher = WatchingHost::new(host);
        watcher.is_slow = is_slow;
        while matches!(run.resume(budget, &mut watcher), Status::OutOfBudget | Status::WantsInput) {}
        watcher.host.output
    };
    let first = printed(1 << 30, false);
    assert!(first.contains("2, 1"), "{first}");
    assert!(
        [(1, false), (97, false), (613, true), (1 << 30, true)]
            .map(|(budget, is_slow)| printed(budget, is_slow) == first)
            == [true; 4]
    );
}
