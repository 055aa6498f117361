sub apply
  select case items
    case 5 to 19: grant 5 percent because "five or more"
    case is >= 20: grant 12 percent because "wholesale"
  end select
end sub
