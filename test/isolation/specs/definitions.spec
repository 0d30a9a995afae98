# Definers take turns, and each then sees what the other did. Readers and writers go on meanwhile.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS ontodb;
    SET ontodb.namespace = 'http://example.org/definitions';
    SELECT count(*) AS defined FROM ontoql_json($$
        CREATE #Class Part (PROPERTIES (mass INT, code INT));
        CREATE #Class Tool;
        CREATE EXTENT OF Part (mass, code);
        INSERT INTO Part (oid, mass) VALUES (1, 10) $$);
}

teardown { DROP EXTENSION ontodb CASCADE; }

session a
setup { SET ontodb.namespace = 'http://example.org/definitions'; BEGIN; }
step a_bolt { SELECT ontoql($$ CREATE #Class Bolt UNDER Part $$); }
step a_extent { SELECT ontoql($$ CREATE EXTENT OF Bolt (mass); INSERT INTO Bolt (oid) VALUES (2) $$); }
step a_drop { SELECT ontoql($$ DROP #Class Part CASCADE $$); }
step a_part_under_tool { SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = 'Tool') WHERE #name = 'Part' $$); }
step a_unique { SELECT ontoql($$ CREATE UNIQUE INDEX ON Part (mass) $$); }
step a_drop_code { SELECT ontoql($$ ALTER EXTENT OF Part DROP code $$); }
step a_savepoint { SAVEPOINT s; }
step a_undo { ROLLBACK TO s; }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
setup { SET ontodb.namespace = 'http://example.org/definitions'; }
step b_begin { BEGIN; }
step b_snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1 AS started; }
step b_bolt { SELECT ontoql($$ CREATE #Class Bolt UNDER Part $$); }
step b_nut { SELECT ontoql($$ CREATE #Class Nut UNDER Part $$); }
step b_tool_under_part { SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = 'Part') WHERE #name = 'Tool' $$); }
step b_write { SELECT ontoql($$ INSERT INTO Part (oid, mass, code) VALUES (3, 10, 7) $$); }
step b_read { SELECT ontoql($$ SELECT oid FROM Part ORDER BY oid $$); }
step b_family { SELECT name, ontodb.is_subclass(name, 'Bolt') AS is_bolt FROM ontodb.subclasses('Part') ORDER BY 1; }
step b_end { COMMIT; }

# The same class, and siblings.
permutation a_bolt b_bolt a_commit b_family
permutation a_bolt b_bolt a_rollback b_family
permutation a_bolt b_nut a_commit b_family
permutation a_savepoint a_bolt b_bolt a_undo a_bolt a_commit
permutation b_snapshot a_bolt a_commit b_nut b_end

# Two changes that are each sound, but not together.
permutation a_part_under_tool b_tool_under_part a_commit
permutation a_drop b_nut a_commit
permutation a_drop b_write a_commit
permutation a_unique b_write a_commit
permutation b_begin b_write a_unique b_end a_commit
permutation b_begin b_write a_drop_code b_end a_commit

# Nobody waits for a new class, nor sees it early.
permutation a_bolt a_extent b_read b_write a_commit b_read
permutation a_drop b_read a_rollback
