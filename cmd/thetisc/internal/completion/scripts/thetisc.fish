function __thetisc_candidates
    command thetisc completion fish --line=(commandline -cp | string collect) 2>/dev/null
end
complete -c thetisc -f -a '(__thetisc_candidates | string match -v "<files>")'
complete -c thetisc -F -n 'contains -- "<files>" (__thetisc_candidates)'
