# Definers take turns and see one another's work. Readers wait for nobody, and are never stale.

setup
{
    CREATE EXTENSION ontodb;
    SELECT count(*) > 0 AS ready
    FROM ontoql_json('SET NAMESPACE ''urn:test#''; CREATE #Class Part; CREATE #Class Tool');
}
teardown { SET client_min_messages = warning; DROP EXTENSION ontodb CASCADE; }

session a
setup { SET ontodb.namespace = 'urn:test#'; BEGIN; }
step a_bolt { SELECT ontoql('CREATE #Class Bolt UNDER Part'); }
step a_drop { SELECT ontoql('DROP #Class Part'); }
step a_move { SELECT ontoql('UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = $1) WHERE #name = $2', 'Part'::text, 'Tool'::text); }
step a_commit { COMMIT; }
step a_rollback { ROLLBACK; }

session b
setup { SET ontodb.namespace = 'urn:test#'; }
step b_snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM ontodb.class_chains; }
step b_bolt { SELECT ontoql('CREATE #Class Bolt UNDER Part'); }
step b_nut { SELECT ontoql('CREATE #Class Nut UNDER Part'); }
step b_move { SELECT ontoql('UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = $1) WHERE #name = $2', 'Tool'::text, 'Part'::text); }
step b_read { SELECT name FROM ontodb.subclasses('Part'); }
step b_chains { SELECT string_agg(name, ' > ' ORDER BY level) AS classes FROM ontodb.class_chains GROUP BY chain ORDER BY 1; }
step b_rollback { ROLLBACK; }

permutation a_bolt b_read a_commit b_read
permutation a_bolt b_bolt a_commit b_chains
permutation a_bolt b_bolt a_rollback b_chains
permutation a_bolt b_nut a_commit b_chains
permutation a_drop b_nut a_commit b_chains
permutation a_move b_move a_commit b_chains
permutation b_snapshot a_bolt a_commit b_nut b_rollback
