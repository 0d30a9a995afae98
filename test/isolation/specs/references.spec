# A reference and the deletion of its target cannot both commit, and neither can two equal keys.
# Writers that have nothing in common but a target do not wait for each other.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS ontodb;
    SET ontodb.namespace = 'http://example.org/references';
    SELECT count(*) AS defined FROM ontoql($$
        CREATE #Class Maker;
        CREATE #Class Part (PROPERTIES (maker REF(Maker), code STRING));
        CREATE #Class Bolt UNDER Part;
        CREATE #Class Tool (PROPERTIES (maker REF(Maker)));
        CREATE EXTENT OF Maker ();
        CREATE EXTENT OF Part (maker, code);
        CREATE EXTENT OF Bolt (maker, code);
        CREATE UNIQUE INDEX ON Part (code);
        INSERT INTO Maker (oid) VALUES (1) $$) AS (command text, rows bigint);
}

teardown { DROP EXTENSION ontodb CASCADE; }

session a
setup { SET ontodb.namespace = 'http://example.org/references'; BEGIN; }
step a_refer { SELECT ontoql($$ INSERT INTO Part (oid, maker, code) VALUES (2, 1, 'A') $$); }
step a_define_and_refer { SELECT ontoql($$ CREATE EXTENT OF Tool (maker); INSERT INTO Tool (maker) VALUES (1) $$); }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
setup { SET ontodb.namespace = 'http://example.org/references'; BEGIN; }
step b_snapshot { SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1 AS started; }
step b_delete { SELECT ontoql($$ DELETE FROM Maker $$); }
step b_refer { SELECT ontoql($$ INSERT INTO Bolt (oid, maker, code) VALUES (3, 1, 'B') $$); }
step b_same_key { SELECT ontoql($$ INSERT INTO Bolt (oid, code) VALUES (3, 'A') $$); }
step b_end { COMMIT; }

permutation a_refer b_delete a_commit b_end
permutation a_refer b_delete a_rollback b_end
permutation b_delete a_refer b_end a_commit
permutation b_snapshot a_refer a_commit b_delete b_end
permutation a_define_and_refer b_delete a_commit b_end
permutation a_refer b_refer a_commit b_end
permutation a_refer b_same_key a_commit b_end
