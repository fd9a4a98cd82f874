/* Stage 2 of Algorithm 3 on a square, for SPIN. It shares no code with our proofs.
 * It has single robots, and one step for each hop at which robots can meet.
 *
 *   -DSIDE=4 -DROBOTS=6   the side, and the most robots
 *   -DPAPER               the paper's rules, with no lone robot at the start: one crowd is left
 *   -DEPOCHS=1            fewer epochs than the repaired algorithm has, to see it fail
 */

#define LOG     (SIDE > 5 -> 6 : (SIDE > 4 -> 5 : 4))    /* ceil(log2 n), for sides 3 to 8 */
#define EDGE    (SIDE - 1)
#define RING    (4 * EDGE)
#define NO_LEAD 255
#define EACH_ROBOT  for (r : 0 .. ROBOTS - 1)
#define EACH_CORNER for (c : 0 .. 3)

#ifndef EPOCHS
#define EPOCHS (4 * LOG + 2)
#endif

#if defined(PAPER)
#define TOURS  LOG
#define STRIDE (EDGE % 2 -> EDGE : EDGE / 2)    /* seekers can also meet half-way along a side */
#else
#define TOURS  EPOCHS
#define STRIDE EDGE
#endif

/* A robot is one byte, 4 * role + home corner, and its index is its ID.
 * A lead is 4 * ID + corner, so the least lead is the least number. */
#define GONE    0
#define WAITING 1
#define STAYER  2
#define SEEKER  3
#define ROLE(r) (robot[r] / 4)
#define HOME(r) (robot[r] % 4)
#define PLACE(c) ((c * EDGE + (clockwise[c] -> hops : RING - hops)) % RING)
#define LOWER(lead, other) lead = (other < lead -> other : lead)

byte robot[ROBOTS], held[4], carried[4], tours, hops;
bit clockwise[4], agreed[4], may_crash;
hidden byte r, c, other, size[4], rank[4], stayers[4], seekers[4], crowds, occupied;

inline count() {
    EACH_CORNER { size[c] = 0; rank[c] = 0; stayers[c] = 0; seekers[c] = 0 }
    EACH_ROBOT {
        c = HOME(r);
        size[c] = size[c] + (ROLE(r) != GONE);
        stayers[c] = stayers[c] + (ROLE(r) == STAYER);
        seekers[c] = seekers[c] + (ROLE(r) == SEEKER)
    }
    crowds = 0; occupied = 0;
    EACH_CORNER {
        crowds = crowds + (size[c] > 1);
        occupied = occupied + (size[c] > 0);
        /* What nobody holds is forgotten, so that equal situations are equal states. */
        held[c] = (stayers[c] -> held[c] : NO_LEAD);
        carried[c] = (seekers[c] -> carried[c] : NO_LEAD);
        agreed[c] = agreed[c] && size[c]
    }
}
#define GATHERED (occupied < 2 || crowds == 0)

inline send() {
    count();
    EACH_ROBOT {
        c = HOME(r);
        if
        :: ROLE(r) != GONE && size[c] > 1 && !agreed[c] ->
            LOWER(held[c], 4 * r + c);
            carried[c] = held[c];
            robot[r] = 4 * (rank[c] < size[c] / 2 -> STAYER : SEEKER) + c;
            rank[c]++
        :: else
        fi
    }
}

inline meet() {
    count();
    EACH_CORNER {
        if
        :: seekers[c] && PLACE(c) % EDGE == 0 -> LOWER(carried[c], held[PLACE(c) / EDGE])
        :: else
        fi
    }
#ifdef PAPER
    /* All who share a node share their leads. */
    EACH_CORNER {
        for (other : 0 .. 3) {
            if
            :: seekers[c] && PLACE(c) == PLACE(other) -> LOWER(carried[c], carried[other])
            :: else
            fi;
            if
            :: stayers[c] && PLACE(other) == c * EDGE -> LOWER(held[c], carried[other])
            :: else
            fi
        }
    }
#else
    /* The party with the least robot takes a lone robot along. */
    EACH_ROBOT {
        if
        :: ROLE(r) == SEEKER && size[PLACE(HOME(r)) / EDGE] == 1 ->
            c = 4 * WAITING + PLACE(HOME(r)) / EDGE;
            for (other : 0 .. ROBOTS - 1) {
                robot[other] = (robot[other] == c -> robot[r] : robot[other])
            }
        :: else
        fi
    }
#endif
}

inline come_home() {
    count();
    EACH_CORNER {
#ifdef PAPER
        agreed[c] = agreed[c] || (seekers[c] && carried[c] == held[c]);
#endif
        LOWER(held[c], carried[c]);
        carried[c] = NO_LEAD
    }
    EACH_ROBOT { robot[r] = (ROLE(r) == SEEKER -> 4 * STAYER + HOME(r) : robot[r]) }
}

inline march() {
    EACH_ROBOT { robot[r] = (ROLE(r) == STAYER -> 4 * WAITING + held[HOME(r)] % 4 : robot[r]) }
    count()
}

/* Any robots may crash. One at a time, so that the orders of one set of crashes merge. */
#define CRASH(r) :: d_step { may_crash && r < ROBOTS && robot[r] -> robot[r] = GONE; count(); skip }
#define CRASHES CRASH(0) CRASH(1) CRASH(2) CRASH(3) CRASH(4) CRASH(5) CRASH(6) CRASH(7) \
                CRASH(8) CRASH(9) CRASH(10) CRASH(11)

active proctype stage() {
    byte placed = 1;
    /* As in the Z3 model, mirroring fixes the least robot's corner and that corner's ports. */
    atomic {
        robot[0] = 4 * WAITING;
        clockwise[0] = 1;
        if :: clockwise[1] = 1 :: skip fi;
        if :: clockwise[2] = 1 :: skip fi;
        if :: clockwise[3] = 1 :: skip fi;
        do
        :: placed < ROBOTS ->
            if
            :: robot[placed] = 4 * WAITING
            :: robot[placed] = 4 * WAITING + 1
            :: robot[placed] = 4 * WAITING + 2
            :: robot[placed] = 4 * WAITING + 3
            fi;
            placed++
        :: break
        od;
        d_step {
            placed = 0;
            count();
#if defined(PAPER)
            may_crash = occupied == crowds;
            tours = (may_crash -> 0 : TOURS);    /* leave out the starts with a lone robot */
#else
            may_crash = 1;
#endif
            send();
            hops = STRIDE
        }
    }
    do
    CRASHES
    :: d_step { tours < TOURS && hops == 0 -> send(); hops = STRIDE }
    :: d_step { tours < TOURS && hops > 0 && hops < RING -> meet(); hops = hops + STRIDE }
    :: d_step {
        tours < TOURS && hops == RING ->
        come_home();
        hops = 0;
        tours++;
#ifdef PAPER
        if :: tours == TOURS -> march(); assert(crowds < 2) :: else fi;
#else
        march();
        assert(tours < TOURS || GATHERED);
#endif
        may_crash = may_crash && tours < TOURS
    }
    :: tours == TOURS -> break
    od
}
