# Splits records with IFS and `set --`, and keeps totals in generated names.
i=0
while [ $i -lt 9000 ]; do
  record="$i,region$((i % 8)),item $((i % 31)),$((i * 17 % 1000))"
  old_ifs=$IFS
  IFS=,
  set -- $record
  IFS=$old_ifs
  eval "sum_$2=\$((\${sum_$2:-0} + $4))"
  case " ${seen-} " in
    *" $2 "*) ;;
    *) seen="${seen-} $2" ;;
  esac
  : $((i += 1))
done
for region in $seen; do eval "echo $region \$sum_$region"; done
