use moea_core::{Algorithm, Parameters};

use crate::{defaults, variants};

#[test]
fn entries_read_back_to_the_same_parameters() {
    assert_eq!(variants().len(), 120);
    for parameters in variants() {
        let parameters = parameters.clone().with("penalty", 0.1 + 0.2).unwrap_or(parameters);
        let mut copy = Parameters::new(parameters.algorithm());
        parameters.entries().iter().for_each(|(name, value)| copy.set(name, value).unwrap());
        assert_eq!(copy, parameters);
    }
}

#[test]
fn every_parameter_refuses_nonsense_and_stays_as_it_was() {
    for mut parameters in defaults() {
        for (name, _) in parameters.entries() {
            for value in ["", "-1", "NaN", "inf", "1e999", "many"] {
                let message = parameters.set(name, value).unwrap_err().to_string();
                assert!(message.starts_with(&format!("`{name}` must be ")), "{message}");
            }
        }
        assert_eq!(parameters, Parameters::new(parameters.algorithm()));
    }
}

#[test]
fn a_refusal_says_what_is_valid() {
    let refusal = |algorithm, name, value| {
        Parameters::new(algorithm).set(name, value).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(Algorithm::De, "crossover", "sbx"),
        "`crossover` must be one of binomial, exponential, not `sbx`"
    );
    assert_eq!(
        refusal(Algorithm::De, "population", "3"),
        "`population` must be a whole number from 4 to 100000, not `3`"
    );
    assert_eq!(
        refusal(Algorithm::Nrga, "crossover_rate", "90"),
        "`crossover_rate` must be a number from 0 to 1, not `90`"
    );
    assert!(
        refusal(Algorithm::Nsga2, "scale", "1")
            .starts_with("nsga2 has no parameter `scale`; its parameters are population, ")
    );
}

#[test]
fn algorithms_parse_from_their_names_and_titles() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
        assert_eq!(algorithm.title().parse(), Ok(algorithm));
    }
    let message = "nsga4".parse::<Algorithm>().unwrap_err().to_string();
    assert_eq!(
        message,
        "unknown algorithm `nsga4`; the algorithms are nsga2, nrga, spea2, mopso, de, nsga3, moead, sms-emoa, random, auto"
    );
}
